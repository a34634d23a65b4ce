import { withIfmatch } from "ifmatch/next";

export default withIfmatch({}, { service: "src/server/service.ts", out: "src/board.gen.ts", importTypes: true });
