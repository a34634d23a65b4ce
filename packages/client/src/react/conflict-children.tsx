import { type ReactElement, type ReactNode, useId, useState } from "react";
import type { Row } from "#protocol";
import type { ConflictChild } from "../edit/conflict.js";
import type { ConflictField, Side } from "../observers/resolver/fields.js";
import { type ChildGroup, groupChildren } from "../observers/resolver/groups.js";
import { nameOfRow } from "../observers/resolver/offers.js";
import type { ResolverChild } from "../observers/resolver/resolver-observer.js";
import { defaultTitle, humanize, type Words } from "../observers/resolver/text.js";
import { ConflictTable } from "./conflict-table.js";
import { type Drawing, drawingOf } from "./resolver-drawing.js";

/** How the resolver shows the rows of one of a document's child sets. */
export interface ChildSetOptions {
  /** Names a row. Default: the set's name and the row's key. */
  readonly title?: ((row: Row) => ReactNode) | undefined;
  /** Fields to leave out of a row that was added or removed. One that either side changed is shown all the same. */
  readonly hiddenFields?: readonly string[] | undefined;
  /** What to call each field. Default: its name, as words. */
  readonly labels?: Readonly<Record<string, ReactNode>> | undefined;
  /** Draws a value, as the resolver's own `renderValue` does. */
  readonly renderValue?: ((value: unknown, field: string) => ReactNode) | undefined;
}

interface Common {
  readonly sets: Readonly<Record<string, ChildSetOptions | undefined>>;
  readonly text: Words;
  readonly classOf: (part: "children" | "child" | "table" | "overlap" | "merged") => string;
  readonly headingLevel: 2 | 3 | 4 | 5 | 6;
  readonly canMerge: boolean;
}

/** A document's children, grouped by who changed them. */
export function ConflictChildren({
  all,
  ...common
}: Common & { readonly all: readonly ResolverChild[] }): ReactElement {
  return (
    <>
      {groupChildren(all).map((group) => (
        <Group key={group.name} group={group} {...common} />
      ))}
    </>
  );
}

/** How many rows of a group are drawn before the user asks for all. One that needs a choice always is. */
const FIRST_SHOWN: Record<ChildGroup["name"], number> = {
  bothChildren: 20,
  myChildren: 20,
  theirChildren: 20,
  unseenChildren: 3,
};

function Group({ group: { name, children }, ...common }: Common & { readonly group: ChildGroup }): ReactElement {
  const { text, classOf } = common;
  const [showsAll, setShowsAll] = useState(false);
  const id = useId();
  const Heading = `h${common.headingLevel}` as const;
  const isFirstShown = ({ child }: ResolverChild, at: number): boolean =>
    at < FIRST_SHOWN[name] || child.isContested || child.overlap.length > 0;
  const first = children.filter(isFirstShown);
  return (
    <div className={classOf("children")} data-group={name}>
      <Heading id={id}>
        {text[name]} ({children.length})
      </Heading>
      <ul aria-labelledby={id}>
        {(showsAll ? children : first).map((each) => (
          <Child key={nameOfRow(each.child)} state={each} {...common} />
        ))}
      </ul>
      {first.length < children.length && (
        <label className="ifmatch-resolver-toggle">
          <input type="checkbox" checked={showsAll} onChange={({ target }) => setShowsAll(target.checked)} />
          {text.showAll} ({children.length})
        </label>
      )}
    </div>
  );
}

const BADGES = {
  mine: { added: "mineAdded", changed: "mineChanged", removed: "mineRemoved" },
  theirs: { added: "theirsAdded", changed: "theirsChanged", removed: "theirsRemoved" },
} as const;

function Child({ state, sets, text, classOf, canMerge }: Common & { readonly state: ResolverChild }): ReactElement {
  const { child } = state;
  const { title, hiddenFields = [], labels, renderValue } = sets[child.set] ?? {};
  const id = useId();
  const drawing = drawingOf(child, renderValue, text, true);
  const label = (name: string): ReactNode => labels?.[name] ?? humanize(name);
  const content = state.fields.filter(({ name }) => child.contentFields.includes(name));
  const changed = content.filter(({ changedBy }) => changedBy);
  const isEditedByBoth = !!child.mine && !!child.theirs && !!child.current && !!child.store;
  const hasEdits = changed.length > 0 && !!child.original;
  const badge = (side: Side): ReactNode => {
    const act = child[side];
    if (!act || act === "unseen") return null;
    return (
      <span data-side={side} data-act={act}>
        {text[BADGES[side][act]]}
      </span>
    );
  };
  return (
    <li className={classOf("child")} data-set={child.set}>
      <p>
        <strong id={`${id}-title`} dir="auto">
          {title?.(child.current ?? child.store ?? child.original ?? child.key) ?? defaultTitle(child, text)}
        </strong>{" "}
        <span>
          {badge("mine")} {badge("theirs")}
        </span>
      </p>
      {isEditedByBoth && changed.length > 0 ? (
        <ConflictTable
          id={id}
          fields={changed}
          text={text}
          classOf={classOf}
          label={label}
          show={drawing.show}
          isFreeForm={drawing.isByDefault}
          choose={canMerge ? state.choose : undefined}
        />
      ) : (
        <dl>
          {(hasEdits ? changed : content.filter(({ name }) => !hiddenFields.includes(name))).map((field) => (
            <div key={field.name} data-field={field.name}>
              <dt>{label(field.name)}</dt>
              <dd dir="auto">
                {hasEdits ? editOf(field, drawing, text) : drawing.show(field, sideToShow(child)).content}
              </dd>
            </div>
          ))}
        </dl>
      )}
      {canMerge && child.isContested && <KeepOrRemove id={id} state={state} text={text} />}
    </li>
  );
}

const sideToShow = ({ current, store }: ConflictChild): Side | "original" =>
  current ? "mine" : store ? "theirs" : "original";

/** One side's edit of a field: the old value, and the new. */
function editOf(field: ConflictField, { show }: Drawing, text: Words): ReactNode {
  const after = show(field, field.changedBy === "theirs" ? "theirs" : "mine");
  if (after.isMarked) return after.content;
  return (
    <>
      <del title={text.removed}>{show(field, "original").content}</del> <ins title={text.added}>{after.content}</ins>
    </>
  );
}

interface ChoiceProps {
  readonly id: string;
  readonly state: ResolverChild;
  readonly text: Words;
}

function KeepOrRemove({ id, state: { child, kept, keep }, text }: ChoiceProps): ReactElement {
  const [keeper, remover]: [Side, Side] = child.mine === "removed" ? ["theirs", "mine"] : ["mine", "theirs"];
  const option = (side: Side, label: string): ReactElement => (
    <label data-side={side}>
      <input type="radio" name={`${id}-keep`} value={side} checked={kept === side} onChange={() => keep(side)} />
      {label}
    </label>
  );
  return (
    <fieldset aria-labelledby={`${id}-title`} data-overlap={kept ?? "undecided"}>
      {option(keeper, text.keepRow)}
      {option(remover, text.removeRow)}
    </fieldset>
  );
}
