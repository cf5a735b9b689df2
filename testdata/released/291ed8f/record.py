"""Writes runs.jsonl and flags.txt from the released program: python3 record.py PROGRAM"""
import json, os, pathlib, re, subprocess, sys

program = os.path.abspath(sys.argv[1])
os.chdir(pathlib.Path(__file__).parent)


def run(*args):
    return subprocess.run([program, *args], capture_output=True, encoding="utf-8")


lines = []
for path in sorted(pathlib.Path("families").glob("*.truss")):
    text, name = path.read_text(encoding="utf-8"), path.as_posix()
    orders = re.findall(r"^order +(\w+) >= (\d+)", text, re.M)
    at = ",".join(f"{order}={int(least) + 1}" for order, least in orders)
    load = re.search(r"^load +(\w+)", text, re.M)[1]
    if path.stem == "diamond":  # it has no formula
        lines.append(f"solve {name} --set {at},a=0.5,h=0.5,P=1")
        continue
    lines += [f"solve {name} --set {at}", f"derive {name}", f"forces {name} --load {load}"]
lines += [
    "solve families/diamond.truss --set n=3,a=0.5,h=0.5,P=1 --two-stage top,bottom",
    "derive families/girder.truss --result middle.deflection --steps",
    "derive families/convoy.truss --max-order 8",
    "forces families/cantilever.truss --load tip --set a=3,h=2",
    "check families/girder.truss",
    "check families/rafter.truss --claim lower.deflection=P*k*(k+1)*(2*a^3-c^3)/(h^2*EF)",
    "check families/rafter.truss --claim lower.deflection=2*P*k*(k+1)*(2*a^3+c^3)/(h^2*EF)",
    "limit families/girder.truss",
    "limit families/rafter.truss --result upper.deflection --scale EF/(P(2n-1)L) --set a=L/n,L=50,h=2",
    "mechanism families/skew.truss --set n=3",
    "mechanism families/skew.truss --set n=2",
    "frequency families/warren.truss --set n=2..3,a=1.5,h=2,EF=2e8 --mass 400",
    "guess 1 6 19 44 85 146 231",
    "guess 1 6 19",
]
with open("runs.jsonl", "w", encoding="utf-8") as out:
    for line in lines:
        done = run(*line.split(), "--format", "json")
        record = {"command": line, "status": done.returncode, "output": json.loads(done.stdout)}
        print(json.dumps(record, ensure_ascii=False, separators=(",", ":")), file=out)

with open("flags.txt", "w", encoding="utf-8") as out:
    commands = run("--help").stdout.split("Available Commands:")[1].split("Flags:")[0]
    for command in re.findall(r"^  (\w+)", commands, re.M):
        usage = run(command, "--help").stdout.split("\nFlags:")[1]
        flags = [f for pair in re.findall(r"^ +(?:(-\w), )?(--[\w-]+)", usage, re.M) for f in pair if f]
        formats = re.search(r"one of ([\w, ]+) \(", usage)
        print(command, *flags, *(formats[1].split(", ") if formats else []), file=out)
