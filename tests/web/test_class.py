import io
import ipaddress
import json
import shutil
import ssl
from pathlib import Path
from types import SimpleNamespace

import httpx
import openpyxl
import pytest
from fastapi.testclient import TestClient

from phraseology import Conversation, audio, voice
from phraseology.drills import Progress
from phraseology.drills.classroom.classroom import Classroom
from phraseology.drills.classroom.results import Results
from phraseology.drills.scenarios.from_traffic import draft_from
from phraseology.drills.scenarios.reading import read_scenario
from phraseology.web.classroom import addresses

UNITS = (b"RPI101\nRPI103\nRPI31\n", "units.txt")


class Room:
    """An instructor's client with a class open, and phones that call the same app."""

    def __init__(self, teacher):
        self.teacher, self.site = teacher, teacher.app.state.site
        self.base = f"/api/classes/{teacher.post('/api/classes').json()['id']}"

    def phone(self, name=None, cookies=None):
        phone = TestClient(self.teacher.app, "http://localhost", client=("192.0.2.7", 1))
        phone.cookies.update(cookies)
        if name:
            joining = {"code": self.table()["code"], "name": name}
            assert phone.post("/api/class/join", json=joining).status_code == 204
        return phone

    def table(self):
        return self.teacher.get(self.base, params={"lang": "en"}).json()

    def assign(self, **plan):
        return self.teacher.post(f"{self.base}/assignments", json=plan).json()["id"]

    def answer(self, phone, session, rightly=True):
        question = self.site.session(session).question
        text = question.key.grade("", "fi").expected if rightly else "RPI987"
        given = {"session": session, "number": question.number, "text": text}
        return phone.post("/api/drills/answer", json=given)


@pytest.fixture
def room(connect):
    with connect(units=UNITS, trust_network=True) as teacher:
        yield Room(teacher)


def begin(phone, id):
    return phone.post(f"/api/class/assignments/{id}/attempt").json()["session"]


def result(phone):
    return phone.get("/api/class/me").json()["assignments"][0]["result"]


def test_the_class_is_served_over_https_and_trusts_nobody_there(room, tmp_path):
    (url,) = room.table()["urls"]
    verify = ssl.create_default_context(cafile=tmp_path / "home" / "class.pem")
    with httpx.Client(base_url=url, verify=verify, trust_env=False) as phone:
        assert phone.get("api/about").json()["trusted"] is False
        closed = ("desk", "classes", "progress/learners", "scenarios/file?name=helicopter")
        assert {phone.get(f"api/{path}").status_code for path in closed} == {403}
        assert "<svg" in room.teacher.get(f"{room.base}/qr", params={"url": url}).text
    room.teacher.post(f"{room.base}/end")
    with pytest.raises(httpx.ConnectError):
        httpx.get(url, verify=verify, trust_env=False)


def test_namesakes_stay_apart_and_a_typed_name_opens_nothing(room):
    earlier = room.teacher.post("/api/drills/session", json={"drill": "hear", "learner": "Aino"})
    room.answer(room.teacher, earlier.json()["session"])
    first, second, stranger = room.phone("Aino"), room.phone("aino"), room.phone()
    assert [member["name"] for member in room.table()["members"]] == ["Aino", "aino (2)"]
    room.answer(first, begin(first, room.assign(drill="hear")))
    own = first.post("/api/drills/session", json={"drill": "hear", "learner": "aino (2)"})
    room.answer(first, own.json()["session"])
    seen = [
        p.get("/api/progress?learner=Aino").json().get("answers") for p in (first, second, stranger)
    ]
    assert seen == [2, 0, None]
    assert len(second.get("/api/progress/export?learner=Aino").text.splitlines()) == 1
    room.teacher.post(f"{room.base}/end")
    assert stranger.get("/api/progress?learner=Aino").json()["answers"] == 1


def test_a_wrong_code_and_a_locked_class_are_told(room):
    def join(code):
        return room.phone().post("/api/class/join", json={"code": code, "name": "A"}).json()

    assert "not the code" in join("x")["message"]
    room.teacher.put(f"{room.base}/lock", json={"locked": True})
    assert "no more learners" in join(room.table()["code"])["message"]


def test_an_exam_shows_nothing_until_closed_and_counts_one_attempt(room):
    phone, id = room.phone("Aino"), room.assign(drill="hear", length=2, exam=True, pass_mark=100)
    session = begin(phone, id)
    sent = [room.answer(phone, session, rightly).text for rightly in (True, False)]
    again = {"session": session, "number": 2, "text": "RPI101"}
    sent.append(phone.post("/api/drills/answer", json=again).text)
    for reply in sent:
        grade = json.loads(reply)["grade"]
        assert {key for key, value in grade.items() if value} == {"verdict", "said"}
        assert grade["verdict"] == "kept"
    assert json.loads(sent[1])["summary"]["right"] == 0
    assert (result(phone)["right"], result(phone)["passed"]) == (None, None)
    assert phone.get("/api/progress?learner=Aino").json()["answers"] == 0
    assert phone.get(f"/api/class/assignments/{id}/result").status_code == 403
    assert begin(phone, id) == session
    (member,) = room.table()["members"]
    assert member["results"][0]["passed"] is False

    room.teacher.post(f"{room.base}/assignments/{id}/another/{member['id']}")
    retake = begin(phone, id)
    assert [room.answer(phone, retake).status_code for _ in range(2)] == [200, 200]
    room.teacher.post(f"{room.base}/assignments/{id}/close")
    (sheet,) = phone.get(f"/api/class/assignments/{id}/result").json()["sheets"]
    assert (sheet["result"]["passed"], sheet["result"]["attempts"]) == (True, 2)


@pytest.mark.parametrize(
    "plan", [{"drill": "say"}, {"drill": "incident", "scenario": "building-fire"}]
)
def test_an_exam_survives_a_restart_with_another_register(connect, plan):
    with connect(units=UNITS) as teacher:
        room = Room(teacher)
        phone = room.phone("Aino")
        session = begin(phone, room.assign(**plan, exam=True))
        third = [room.answer(phone, session).json()["question"] for _ in range(2)][-1]
    with connect(units=(b"ESA121", "other.txt")) as teacher:
        assert teacher.app.state.site.entrance.urls
        room = Room(teacher)
        phone = room.phone(cookies=phone.cookies)
        assert begin(phone, 1) == session
        assert phone.get(f"/api/drills/session?session={session}").json()["question"] == third
        room.answer(phone, session)
        assert room.table()["members"][0]["results"][0]["right"] == 3


def test_an_answer_after_the_time_limit_does_not_count(room):
    now = [room.site.classroom.clock()]
    room.site.classroom.clock = lambda: now[0]
    phone = room.phone("Aino")
    session = begin(phone, room.assign(drill="hear", length=2, exam=True, pass_mark=50, minutes=1))
    now[0] += 45
    assert room.answer(phone, session).json()["seconds_left"] == pytest.approx(15)
    now[0] += 16
    late = phone.post(
        "/api/drills/answer", json={"session": session, "number": 2, "text": "RPI101"}
    )
    assert "summary" in late.json()
    counted = room.table()["members"][0]["results"][0]
    assert (counted["state"], counted["answered"], counted["passed"]) == ("done", 1, True)


def test_mistakes_are_counted_and_exported_with_names_as_text(room):
    phone = room.phone("{=1+1}")
    session = begin(phone, room.assign(drill="incident", scenario="automatic-alarm"))
    said = "hätäkeskus, pelastus Pirkanmaa 101, kohteessa"
    phone.post("/api/drills/answer", json={"session": session, "number": 1, "text": said})
    assert (room.table()["rules"], room.table()["units"]) == ([["Status", 1]], [["RPI101", 1]])
    book = openpyxl.load_workbook(io.BytesIO(room.teacher.get(f"{room.base}/export").content))
    name = book["Tulokset"]["A2"]
    assert (name.value, name.data_type, book["Vastaukset"]["G2"].value) == ("{=1+1}", "s", said)
    room.teacher.delete(room.base)
    assert room.teacher.get("/api/progress/learners").json() == []


@pytest.mark.parametrize(("status", "verdict"), [("matkalla", "right"), ("kohteessa", "wrong")])
def test_a_spoken_report_is_graded_whole(room, status, verdict):
    phone = room.phone("Aino")
    session = begin(phone, room.assign(drill="incident", scenario="automatic-alarm"))
    speech = voice.speak(("hätäkeskus", "pelastus Pirkanmaa yksi nolla yksi", status))
    reply = phone.post(
        f"/api/drills/spoken-answer?session={session}&number=1", content=audio.encode(speech)
    )
    assert reply.json()["grade"]["verdict"] == verdict, reply.json()["grade"]


def test_the_first_format_opens(tmp_path):
    path = shutil.copy(Path(__file__).parents[1] / "formats" / "classes-1.sqlite", tmp_path)
    results = Results(Classroom(Path(path), Progress(":memory:")), 1)
    found = results.result(*results.members, *results.assignments)
    assert (found.answered, found.right, found.passed) == (2, 1, True)


def test_the_address_for_phones_is_a_real_card_s(monkeypatch):
    cards = {
        "lo": "127.0.0.1",
        "docker0": "172.17.0.1",
        "eth0": "169.254.1.1",
        "wlan0": "192.168.1.5",
    }
    listed = [SimpleNamespace(nice_name=n, ips=[SimpleNamespace(ip=ip)]) for n, ip in cards.items()]
    assert all(map(ipaddress.ip_address, addresses.addresses_for("0.0.0.0")))
    monkeypatch.setattr(addresses.ifaddr, "get_adapters", lambda: listed)
    assert addresses.addresses_for("0.0.0.0") == ["192.168.1.5", "172.17.0.1", "169.254.1.1"]


def test_real_traffic_becomes_a_scenario():
    talk = Conversation()
    said = (
        "hätäkeskus, pelastus Lappi 101, matkalla, tehtävä 402 Bertta",
        "pelastus Lappi pee 31, pelastus Lappi 101, kohteessa, katolta tulee savua",
        "pee 31, selvä",
    )
    scenario, left_out = draft_from("Palo", map(talk.follow, said))
    assert read_scenario(scenario.to_json(), "x") == scenario
    assert ([unit.id for unit in scenario.units], left_out) == (["RLA101", "RLA P31"], 0)
    assert [(turn.to, turn.status, turn.say) for turn in scenario.turns] == [
        ("dispatch", "matkalla", ""),
        ("unit-2", "kohteessa", "katolta tulee savua"),
        ("", "", ""),
    ]


def test_an_incident_on_the_desk_gives_a_draft(client, finished):
    call = voice.speak(("hätäkeskus", "pelastus Pirkanmaa yksi nolla yksi", "matkalla"))
    sent = client.post("/api/desk/recordings?name=palo.wav", content=audio.encode(call))
    finished(client, sent.json()["id"])
    (incident,) = client.get("/api/desk").json()["incidents"]
    draft = client.get(f"/api/scenarios/draft?incident={incident['id']}").json()["scenario"]
    script = client.post("/api/scenarios/script", json=draft | {"tasks": ["402"]}).json()
    assert [line["text"] for line in script["lines"]] == [
        "hätäkeskus, pelastus Pirkanmaa yksi nolla yksi, matkalla"
    ]
