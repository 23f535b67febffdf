"""No module imports itself by way of others, not even from inside a function."""

import graphlib

import grimp


def test_imports_form_no_circle():
    graph = grimp.build_graph("phraseology", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert "phraseology.listening" in imports["phraseology"]  # imported inside a function
    graphlib.TopologicalSorter(imports).prepare()  # Its error names the circle.
