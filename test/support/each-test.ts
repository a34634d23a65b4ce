import { afterAll, afterEach, beforeEach } from "vitest";
import { cleanUp } from "./cleanup.js";
import { driver } from "./drivers.js";
import { setRunningTest } from "./leave-out.js";

beforeEach((context) => {
  setRunningTest(context);
  return () => setRunningTest(undefined);
});

afterEach(cleanUp);

afterAll(() => driver?.stop?.());
