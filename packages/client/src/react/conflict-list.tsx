import { type ReactElement, type ReactNode, useId, useState } from "react";
import type { Resolution } from "#protocol";
import type { Conflict, ResolutionOrRestore } from "../edit/conflict.js";
import type { AnyConflict } from "../observers/resolver/fields.js";
import { nameOf, offersForAll, toldAs } from "../observers/resolver/offers.js";
import { type ConflictResolverText, defaultTitle, withDefaults } from "../observers/resolver/text.js";

/** What `ConflictList` shows, and how. */
export interface ConflictListProps<C extends AnyConflict = Conflict> {
  /** The conflicts to work through, as `useConflicts` gives them. With none, nothing is drawn. */
  readonly conflicts: readonly C[];
  /** Draws the conflict that is selected, as a rule with a `ConflictResolver`. */
  readonly children: (conflict: C) => ReactNode;
  /** Names a conflict in the list. Default: the set's name and the row's key. */
  readonly titleOf?: ((conflict: C) => ReactNode) | undefined;
  /** Replaces any of the English words. */
  readonly text?: Partial<ConflictResolverText> | undefined;
  /** A class for the outer element, beside `ifmatch-conflicts`. */
  readonly className?: string | undefined;
  /** Called once after one resolution has been given to many conflicts. After a restore it is told `"Merge"`. */
  readonly onResolved?: ((resolution: Resolution) => void) | undefined;
}

const MAX_LISTED = 100;

/**
 * One conflict at a time. Where there are several, it lists the first 100, and offers each resolution for all that can
 * take it.
 *
 * @example
 * const AllConflicts = () => (
 *   <ConflictList conflicts={useConflicts(desk)}>{(conflict) => <ConflictResolver conflict={conflict} />}</ConflictList>
 * );
 */
export function ConflictList<C extends AnyConflict>(props: ConflictListProps<C>): ReactElement | null {
  const { conflicts, titleOf } = props;
  const [selected, select] = useState<string>();
  // Those in which the user has chosen or typed something. They stay mounted, so that it is not lost.
  const [begun, setBegun] = useState<readonly string[]>([]);
  const [failure, setFailure] = useState<string>();
  const id = useId();
  const listed = conflicts.slice(0, MAX_LISTED);
  const current = listed.find((conflict) => nameOf(conflict) === selected) ?? listed[0];
  if (!current) return null;
  const text = withDefaults(props.text);

  const resolveAll = (fitting: readonly C[], resolution: ResolutionOrRestore): void => {
    try {
      for (const conflict of fitting) conflict.resolve(resolution);
    } catch (error) {
      setFailure((error as Error).message);
      return;
    }
    setFailure(undefined);
    props.onResolved?.(toldAs(resolution));
  };
  const begin = (name: string): void => {
    select(name);
    if (!begun.includes(name)) setBegun([...begun, name]);
  };
  const mounted = listed.filter((conflict) => conflict === current || begun.includes(nameOf(conflict)));
  const buttons = offersForAll(conflicts, text).map(({ resolution, label, conflicts: fitting }) => (
    <button
      key={resolution}
      type="button"
      className="ifmatch-resolver-button"
      data-resolution={resolution}
      onClick={() => resolveAll(fitting, resolution)}
    >
      {label} ({fitting.length})
    </button>
  ));

  return (
    <div className={`ifmatch-conflicts ${props.className ?? ""}`.trim()}>
      {conflicts.length > 1 && (
        <section className="ifmatch-conflicts-list" aria-labelledby={id}>
          <strong id={id}>
            {text.conflicts} ({conflicts.length})
          </strong>
          <ul>
            {listed.map((conflict) => (
              <li key={nameOf(conflict)}>
                <button type="button" aria-current={conflict === current} onClick={() => select(nameOf(conflict))}>
                  {titleOf?.(conflict) ?? defaultTitle(conflict, text)}
                  {conflict.newChild && ` · ${defaultTitle(conflict.newChild, text)}`}
                </button>
              </li>
            ))}
          </ul>
          {buttons.length > 0 && (
            <fieldset className="ifmatch-resolver-actions">
              <legend>{text.sameForAll}</legend>
              {buttons}
            </fieldset>
          )}
          {failure && (
            <p role="alert" className="ifmatch-resolver-error">
              {failure}
            </p>
          )}
        </section>
      )}
      {mounted.map((conflict) => (
        <div key={nameOf(conflict)} hidden={conflict !== current} onChange={() => begin(nameOf(conflict))}>
          {props.children(conflict)}
        </div>
      ))}
    </div>
  );
}
