import type { Reporter, TestCase, TestModule } from "vitest/node";

/** The tests that `leaveOutIf` has skipped, by its reason. */
function leftOutIn(modules: readonly TestModule[]): Map<string, TestCase[]> {
  const byReason = new Map<string, TestCase[]>();
  for (const test of modules.flatMap(({ children }) => [...children.allTests()])) {
    const result = test.result();
    if (result.state !== "skipped" || !result.note) continue;
    byReason.set(result.note, [...(byReason.get(result.note) ?? []), test]);
  }
  return byReason;
}

/** Ends a run with what it left out, and why. A run that leaves out much by design gives only the counts. */
export function leftOutReporter(detail: "names" | "counts"): Reporter {
  return {
    onTestRunEnd(modules) {
      for (const [reason, tests] of leftOutIn(modules)) {
        console.log(`Left out ${tests.length === 1 ? "1 test" : `${tests.length} tests`}. ${reason}`);
        if (detail === "counts") continue;
        const names = tests.map((test) => `  ${test.module.relativeModuleId} > ${test.fullName}`);
        console.log(`${names.sort().join("\n")}\n`);
      }
    },
  };
}
