"""Writes files of answers as the editor's Hand In does."""


def submission(exercise, student, values=None, nets=None):
    """`values` and `nets` map the name of a step to the typed text, and to the text of a net's file."""
    lines = ["[Submission]", f"Exercise={exercise}", f"Student={student}"]
    for key, steps in ("Value", values or {}), ("Net", nets or {}):
        for step, text in steps.items():
            lines += [f"[Step {step}]", key + "=" + str(text).replace("\\", "\\\\").replace("\n", "\\n")]
    return "\n".join(lines) + "\n"
