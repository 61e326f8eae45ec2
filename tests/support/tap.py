"""Runs one file of unittest cases and reports them to Meson in TAP."""
import runpy
import sys
import unittest


class Result(unittest.TestResult):
    count = 0

    def stopTest(self, test):
        super().stopTest(test)
        self.report(test.id().split(".", 1)[-1])

    def report(self, name):
        faults = self.errors + self.failures
        self.count += 1
        print(f"{'not ok' if faults else 'ok'} {self.count} {name}", flush=True)
        for case, trace in faults:
            print(case, trace, sep="\n", file=sys.stderr, flush=True)
        self.errors, self.failures = [], []


names = runpy.run_path(sys.argv[1], run_name="cases")
suite = unittest.TestSuite(unittest.defaultTestLoader.loadTestsFromTestCase(case) for case in names.values()
                           if isinstance(case, type) and issubclass(case, unittest.TestCase))
result = Result()
suite.run(result)
if result.errors or result.count == 0:
    result.report("set-up")
print(f"1..{result.count}")
