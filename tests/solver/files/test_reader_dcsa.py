import json

from tests.solver.files.schedules import column, read, refused, said
from tests.solver.small import scenario, vessel

WEEK = scenario(
    vessel("A1", name="Blue Heron", eta_h=10, due_h=30),
    vessel("A2", name="Blue Heron", eta_h=130, due_h=150),
    vessel("REF-9", eta_h=20, due_h=40),
    vessel("C", name="Kestrel"),
    start="2027-03-01",
    timezone="Europe/Amsterdam",
)


def visit(port="NLRTM", terminal="ONE", fields=None, **times):
    stamps = [{"eventTypeCode": "ARRI", "eventClassifierCode": kind, "eventDateTime": at} for kind, at in times.items()]
    return {"location": {"UNLocationCode": port, "facilitySMDGCode": terminal}, "timestamps": stamps} | (fields or {})


SHIPS = {
    "BLUE HERON": [
        visit(EST="2027-03-06T12:30:00Z", PLN="2027-03-06T10:00:00+01:00"),
        visit("DEHAM", PLN="2027-03-01T20:00:00+01:00"),
    ],
    "Renamed": [visit(terminal="TWO", fields={"transportCallReference": "REF-9"}, ACT="2027-03-01T22:00:00+01:00")],
    "Kestrel": [visit(fields={"statusCode": "OMIT"}, PLN="2027-03-01T09:00:00+01:00")],
    "Stranger": [visit(PLN="2027-03-02T09:00:00+01:00")],
}
DCSA = json.dumps([{"vesselSchedules": [{"vesselName": name, "transportCalls": c} for name, c in SHIPS.items()]}])


def test_the_best_known_arrival_updates_the_nearest_call_that_matches():
    assert column("eta_h", DCSA, WEEK, port="nlrtm") == [10, 134, 22, 2]
    assert column("eta_h", DCSA, WEEK, port="NLRTM", terminal="TWO") == [10, 130, 22, 2]
    checks = said(read(DCSA, WEEK, port="NLRTM"), "check")
    assert "Kestrel is omitted" in checks and "Stranger" in checks


def test_what_is_missing_is_named():
    assert "DEHAM and NLRTM" in str(refused(DCSA, WEEK))
    assert "no start" in str(refused(DCSA, port="NLRTM"))
    assert "not a DCSA" in str(refused('{"vessels": []}', WEEK))
    assert "2027-13-06" in str(refused(DCSA.replace("2027-03-06", "2027-13-06"), WEEK, port="NLRTM"))
