import { type ReactElement, Suspense, useDeferredValue, useState } from "react";
import { AGENTS } from "../agents.js";
import icon from "./icon.svg";
import { useRoutes } from "./navigation.js";
import { Pane } from "./pane/pane.js";
import { hrefOf, type Route } from "./routes.js";

export function App(): ReactElement {
  // Deferred, so that a pane and the keyboard's place in it stay while another agent's storage opens.
  const routes = useDeferredValue(useRoutes());
  // A narrow screen shows one pane at a time. The other stays mounted, and keeps its form.
  const [front, setFront] = useState(0);
  const first = routes[0] as Route;
  const isSplit = routes.length > 1;
  const second = routes[1] ?? { agent: first.agent === AGENTS[1] ? AGENTS[0] : AGENTS[1], screen: first.screen };

  return (
    <>
      <header className="masthead">
        <h1>
          <img src={icon} alt="" width={26} height={26} /> Help desk
        </h1>
        <p>Sample data. The sign-in is a stand-in: anyone can be any agent, with no password.</p>
        <nav className="segments" aria-label="View">
          <a href={hrefOf([first])} aria-current={!isSplit}>
            One agent
          </a>
          <a href={hrefOf([first, second])} aria-current={isSplit}>
            Side by side
          </a>
        </nav>
      </header>
      <main data-split={isSplit}>
        {isSplit && (
          <p className="try-this">
            <strong>Cause a conflict:</strong> change the same ticket’s title for both agents, then save one and the
            other.
          </p>
        )}
        {isSplit && (
          <div className="segments pane-tabs">
            {routes.map(({ agent }, at) => (
              <button key={agent.id} type="button" aria-pressed={at === front} onClick={() => setFront(at)}>
                {agent.name}
              </button>
            ))}
          </div>
        )}
        <div className="panes">
          {routes.map((route, at) => (
            <section
              key={at === 0 ? "left" : "right"}
              className="pane"
              aria-label={route.agent.name}
              data-agent={route.agent.id}
              data-behind={isSplit && at !== front}
            >
              <Suspense fallback={<p className="empty">Opening…</p>}>
                <Pane routes={routes} at={at} />
              </Suspense>
            </section>
          ))}
        </div>
      </main>
    </>
  );
}
