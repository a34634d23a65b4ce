import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { router } from "../../../../server/router";

const handle = (req: Request): Promise<Response> => fetchRequestHandler({ endpoint: "/api/trpc", req, router });

export { handle as GET, handle as POST };
