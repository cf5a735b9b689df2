"""Writes runs.jsonl, flags.txt and certificates/ from the released program: python3 record.py PROGRAM"""
import json, os, pathlib, re, subprocess, sys

program = os.path.abspath(sys.argv[1])
os.chdir(pathlib.Path(__file__).parent)


def run(*args):
    return subprocess.run([program, *args], capture_output=True, encoding="utf-8")


lines = []
for path in sorted(pathlib.Path("families").glob("*.truss")):
    text, name = path.read_text(encoding="utf-8"), path.as_posix()
    orders = re.findall(r"(\w+) >= (\d+)", " ".join(re.findall(r"^order +([^#\n]*)", text, re.M)))
    at = ",".join(f"{order}={int(least) + 1}" for order, least in orders)
    symbols = re.findall(r"\w+", " ".join(re.findall(r"^symbol +([^#\n]*)", text, re.M)))
    numbers = "".join(f",{symbol}={value}" for symbol, value in zip(symbols, (3, 2, 5, 7, 11, 13)))
    numbers += "".join(f",{angle}=pi/6" for angle in re.findall(r"^angle +(\w+)", text, re.M))
    lines += [f"solve {name} --set {at}{numbers},P=1,EF=1", f"derive {name}"]
lines += [
    "solve families/warren.truss --set n=2",
    "solve families/diamond.truss --set n=3,a=0.5,h=0.5,P=1 --two-stage top,bottom",
    "derive families/girder.truss --result middle.deflection --steps",
    "derive families/warren.truss --no-proof",
    "derive families/portal.truss --set m=3",
    "derive others/heated.truss",
    "derive others/hot-hanger.truss",
    "derive others/influence.truss",
    "derive others/levers.truss",
    "derive others/three-span.truss",
    "forces families/bowstring.truss",
    "forces families/slant.truss",
    "forces families/tapered.truss",
    "forces families/cantilever.truss --load tip --set a=3,h=2",
    "displacements families/warren.truss --load middle",
    "check families/girder.truss",
    "check families/rafter.truss --claim lower.deflection=P*k*(k+1)*(2*a^3-c^3)/(h^2*EF)",
    "limit families/girder.truss",
    "limit families/howe.truss --result lower.near",
    "limit families/rafter.truss --result upper.deflection --scale EF/(P(2n-1)L) --set a=L/n,L=50,h=2",
    "mechanism families/skew.truss --set n=3",
    "mechanism families/skew.truss --set n=2",
    "frequency families/warren.truss",
    "frequency families/warren.truss --set n=2..3,a=1.5,h=2,EF=2e8 --mass 400",
    "guess 1 6 19 44 85 146 231",
    "guess 1 6 19",
]
with open("runs.jsonl", "w", encoding="utf-8") as out:
    for line in lines:
        done = run(*line.split(), "--format", "json")
        record = {"command": line, "status": done.returncode, "output": json.loads(done.stdout)}
        print(json.dumps(record, ensure_ascii=False, separators=(",", ":")), file=out)

# One certificate of each kind: what it shows, and the arguments of prove.
certificates = {
    "determinate": "families/girder.truss",
    "without-rigidity": "families/rafter.truss",
    "mechanisms": "families/skew.truss",
    "self-stress": "families/two-span.truss",
    "two-orders": "families/portal.truss",
    "setting": "families/portal.truss --set m=3",
    "new-symbol": "families/warren.truss --set a=L/n",
    "numbers": "families/warren.truss --set a=3,h=2",
    "dunkerley": "families/warren.truss",
    "spatial": "families/mast.truss",
    "open-sums": "families/bowstring.truss",
    "harmonic": "families/howe.truss",
    "sloping-chord": "families/tapered.truss",
    "angle": "families/slant.truss",
    "angle-in-radians": "families/slant.truss --set phi=0.6",
    "angle-in-degrees": "families/slant.truss --set phi=20°",
    "powers": "families/lever.truss",
    "powers-of-symbols": "others/levers.truss",
    "chain": "families/crossed.truss",
    "chain-over-piers": "families/continuous.truss",
    "chain-in-numbers": "families/crossed.truss --set a=3,h=4",
    "strain": "others/heated.truss",
    "strain-with-redundant": "others/hot-hanger.truss",
    "position": "others/influence.truss",
    "single-truss": "others/two-bar.truss",
}
for kind, line in certificates.items():
    done = run("prove", *line.split(), "--format", "json")
    assert done.returncode == 0, (line, done.stderr)
    pathlib.Path("certificates", kind + ".json").write_text(done.stdout, encoding="utf-8")

with open("flags.txt", "w", encoding="utf-8") as out:
    commands = run("--help").stdout.split("Available Commands:")[1].split("Flags:")[0]
    for command in re.findall(r"^  (\w+)", commands, re.M):
        usage = run(command, "--help").stdout.split("\nFlags:")[1]
        flags = [f for pair in re.findall(r"^ +(?:(-\w), )?(--[\w-]+)", usage, re.M) for f in pair if f]
        formats = re.search(r"one of ([\w, -]+) \(", usage)
        print(command, *flags, *(formats[1].split(", ") if formats else []), file=out)
