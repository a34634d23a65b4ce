import type { ReactElement } from "react";
import type { CacheView } from "../../devtools/cache-view.js";
import { Badge, Empty, figure, Pager, Value, type WithModel } from "./parts.js";

export function CacheTab({ model, view }: WithModel & { view: CacheView }): ReactElement {
  const { sets, set, search, rows } = view;
  return (
    <div className="split">
      <div className="side sets">
        {sets.map(({ name, size }) => (
          <button key={name} type="button" aria-pressed={name === set} onClick={() => model.showSet(name)}>
            {name} <span className="count">{figure(size)}</span>
          </button>
        ))}
      </div>
      <div className="main">
        <div className="toolbar">
          <input
            type="search"
            aria-label="Search the rows"
            placeholder={`Search ${set}`}
            value={search}
            onChange={(event) => model.search(event.target.value)}
          />
          <Pager model={model} list="cache" of={rows} />
        </div>
        {rows.total > 0 ? (
          <CachedRows key={`${set} ${rows.page}`} view={view} />
        ) : (
          <Empty title={search ? "No row matches" : "No rows"}>The cache has only what was loaded or pulled.</Empty>
        )}
      </div>
    </div>
  );
}

function CachedRows({ view: { set, fields, rows } }: { view: CacheView }): ReactElement {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard has to be able to scroll it
    <section className="scroll" tabIndex={0} aria-label={`Rows of ${set}`}>
      <table className="grid">
        <thead>
          <tr>
            {fields.map((field) => (
              <th key={field} scope="col">
                {field}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.items.map(({ id, cells, isEdited }) => (
            <tr key={id}>
              {cells.map(({ field, cell }, at) => (
                <td key={field} title={cell?.text}>
                  <Value cell={cell} /> {at === 0 && isEdited && <Badge tone="busy">edited</Badge>}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
