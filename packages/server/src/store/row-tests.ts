import type { Cells } from "./driver.js";
import type { Statement } from "./statement.js";
import type { RowTest } from "./store.js";
import type { Task } from "./task.js";

// A statement is full at either. Both are far below the databases' limits, which leaves room for one large test more.
const MAX_TESTS = 250;
const MAX_PARAMETERS = 500;

/**
 * The tests that any of some rows passes. Each test is one cell of a select list, so a statement answers for many.
 * `select` runs that list over the rows.
 */
export function* passedTests<Test extends RowTest>(
  tests: readonly Test[],
  newStatement: () => Statement,
  select: (statement: Statement, cells: string) => Task<Cells[]>,
): Task<Test[]> {
  const passed: Test[] = [];
  for (let done = 0; done < tests.length; ) {
    const statement = newStatement();
    const cells: string[] = [];
    for (const test of tests.slice(done, done + Math.min(MAX_TESTS, statement.maxCells))) {
      if (statement.params.length >= MAX_PARAMETERS) break;
      cells.push(`max(case when ${statement.test(test)} then 1 end)`);
    }
    const [row] = yield* select(statement, cells.join(", "));
    passed.push(...tests.slice(done, done + cells.length).filter((_, at) => row?.[at] !== null));
    done += cells.length;
  }
  return passed;
}
