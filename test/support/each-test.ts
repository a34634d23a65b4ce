import { afterEach, beforeEach } from "vitest";
import { cleanUp } from "./cleanup.js";
import { setRunningTest } from "./leave-out.js";

beforeEach((context) => {
  setRunningTest(context);
  return () => setRunningTest(undefined);
});

afterEach(cleanUp);
