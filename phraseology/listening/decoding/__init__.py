"""From what was heard in clips to what was said in an incident."""
