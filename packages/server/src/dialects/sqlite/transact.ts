import type { Driver, Query } from "../../store/driver.js";
import { EarlierFailure, JoiningConnection } from "../../store/joining.js";
import type { Task } from "../../store/task.js";
import { asTransient } from "./violations.js";

export const BEGIN_READ = "begin deferred";
// A deferred transaction fails when another connection writes between its first read and its first write.
export const BEGIN_WRITE = "begin immediate";

/** Which statements share round trips on a server: none, a plan's, or those of a read that needs no one snapshot. */
export type Joining = "none" | "plan" | "each";

/** `work` commits, so that it can look into a commit that fails. */
export async function transact<T>(
  driver: Driver,
  begin: string,
  work: (connection: JoiningConnection) => Task<T>,
  joining: Joining = "none",
): Promise<T> {
  try {
    return await driver.run(function* (lent) {
      const connection = new JoiningConnection(lent, driver);
      if (joining === "each" && lent.sendTogether) connection.beginEach(begin);
      else yield* connection.begin(begin, undefined, joining === "plan");
      return yield* work(connection);
    });
  } catch (error) {
    throw asTransient(error instanceof EarlierFailure ? error.error : error, driver);
  }
}

/** For work on the schema, which the application's logger is not shown. */
export function alter<T>(driver: Driver, work: (query: Query, connection: JoiningConnection) => Task<T>): Promise<T> {
  return transact(driver, BEGIN_WRITE, function* (connection) {
    const result = yield* work(connection.query, connection);
    yield* connection.commit();
    return result;
  });
}

/** As `alter`, for work that only reads. */
export function look<T>(driver: Driver, work: (query: Query) => Task<T>): Promise<T> {
  return transact(driver, BEGIN_READ, ({ query }) => work(query));
}
