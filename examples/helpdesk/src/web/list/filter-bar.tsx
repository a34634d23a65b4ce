import type { ReactElement } from "react";
import { AgentOptions, Options } from "../form/options.js";
import { usePane } from "../pane/context.js";
import { PLANS, PRIORITIES, STATUSES } from "../wording.js";
import { type Filter, NOBODY } from "./filter.js";

export interface FilterProps {
  readonly filter: Filter;
  readonly onFilter: (filter: Filter) => void;
}

export function FilterBar({ filter, onFilter }: FilterProps): ReactElement {
  const { agent } = usePane();
  const bind = (name: Exclude<keyof Filter, "after">) => ({
    value: filter[name],
    onChange: ({ target }: { target: { value: string } }) => onFilter({ ...filter, [name]: target.value, after: null }),
  });
  return (
    <div className="filters">
      <input
        type="search"
        aria-label="Search tickets"
        placeholder="Search tickets"
        maxLength={100}
        {...bind("search")}
      />
      <select aria-label="Filter by status" {...bind("status")}>
        <option value="">Status</option>
        <Options labels={STATUSES} />
        <option value="overdue">Overdue</option>
      </select>
      <select aria-label="Filter by priority" {...bind("priority")}>
        <option value="">Priority</option>
        <Options labels={PRIORITIES} />
      </select>
      <select aria-label="Filter by assignee" {...bind("assignee")}>
        <option value="">Assignee</option>
        <option value={NOBODY}>Unassigned</option>
        <AgentOptions teamId={agent.teamId} />
      </select>
      <select aria-label="Filter by plan" {...bind("plan")}>
        <option value="">Plan</option>
        <Options labels={PLANS} />
      </select>
    </div>
  );
}
