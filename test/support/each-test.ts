import { afterAll, afterEach, beforeEach } from "vitest";
import { limitMetBy } from "../drivers/left-out.js";
import { cleanUp } from "./cleanup.js";
import { driver } from "./drivers.js";
import { leaveOutIf, setRunningTest } from "./leave-out.js";

beforeEach((context) => {
  setRunningTest(context);
  return () => setRunningTest(undefined);
});

beforeEach(({ task }) => {
  const limit = driver?.onlyBatches && limitMetBy(driver.name, task.file.filepath, task.name);
  leaveOutIf(!!limit, limit);
});

afterEach(cleanUp);

afterAll(() => driver?.stop?.());
