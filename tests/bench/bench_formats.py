"""Reading, saving and laying out large nets."""
import families
from harness import FOLDER, cli, measure, program, report, save


def read_and_write(seats, read_target):
    nodes = f"{7 * seats:,} nodes"
    source = save(families.philosophers(seats))
    for name in ("net.pnml", "net.net", "again.pnpro"):
        run = measure(program("formats"), source, FOLDER / name)
        report(f"read {source.suffix}, {nodes}", run.json["read"], "s CPU",
               at_most=read_target if source.suffix == ".pnpro" else None)
        source = FOLDER / name
        report(f"write {source.suffix}, {nodes}", run.json["write"], "s CPU")


def lay_out(seats):
    run = cli("convert", save(families.philosophers(seats)), FOLDER / "laid.pnml", "--layout", repeats=1)
    report(f"lay out {7 * seats:,} nodes", run.wall, "s")


if __name__ == "__main__":
    read_and_write(1500, 0.1)
    read_and_write(10000, 0.25)
    for size in (30, 150, 400):
        lay_out(size)
