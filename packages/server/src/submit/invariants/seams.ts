// An invariant is a rule over a row and all that is below it in a composition. It judges them as the save leaves them.
//
// Every write below a row locks that row and moves its version. So two saves of one document take turns, and the later
// one judges what both have made of it.
//
// | The driver        | The document is                                         | And holds until the commit by            |
// | ----------------- | ------------------------------------------------------- | ---------------------------------------- |
// | Has transactions  | Read after the writes                                   | The locks on the rows above each write   |
// | Has only batches  | Read before them, and foretold from the writes it holds | A guard of the version that was read     |
//
// | Question                                                         | In                 |
// | ---------------------------------------------------------------- | ------------------ |
// | Which rows are judged, and on which change their issues are told | subjects.ts        |
// | What is read for them                                            | documents.ts       |
// | What writes that have not been made will leave                   | foretell.ts        |
// | What the rule is shown, and what its answer means                | judge.ts           |
// | When a save does each of these                                   | check.ts           |
// | How a batch makes sure that no trigger has proved it wrong       | confirm.ts         |
// | What they would say to a changeset that is refused anyway        | foresee.ts         |

export { beginInvariants } from "./check.js";
export { foreseeInvariants } from "./foresee.js";
export { BrokenInvariants } from "./judge.js";
export { isUnderInvariant } from "./subjects.js";
