"""A delivery of two borings, to which a test adds its lab files."""

from tests.support.samples import boring_xml, read, zipped

AT_2_M = {"上端深度": 2.0, "下端深度": 2.3}
SANDY = AT_2_M | {"礫分": 0, "砂分": 80, "シルト分": 15, "粘土分": 5}


def delivery(**lab_files):
    borings = {f"job/BORING/DATA/BED000{i}.XML": boring_xml(f"B-{i}", lat=("34", str(i), "0")) for i in (1, 2)}
    results = {f"job/BORING/TEST/{name}.XML": content for name, content in lab_files.items()}
    return read("d.zip", zipped(borings | results))


def samples(result):
    return [log.samples for log in result.logs]
