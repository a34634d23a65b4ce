import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";

// Stops one PostgreSQL server and deletes its folder when standard input closes. The system closes that when the run
// that started the server ends, even by SIGKILL, which no exit handler would see. It is JavaScript so that it needs no loader.

const { pgCtl, folder, user } = JSON.parse(process.argv[2]);

process.stdin.resume().on("close", () => {
  // This fails if the server has stopped already, which is as good.
  spawnSync(pgCtl, ["stop", "--pgdata", join(folder, "data"), "--mode", "immediate"], { ...user, cwd: folder });
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});
