// A procedure cannot be generic, so the paths that it takes are listed, and associations may form circles. They are exact
// for four steps, which is the default of `maxIncludeDepth`. A set with many associations counts as two steps, which
// keeps the list short enough for the compiler. Past the last step, the server alone checks a path.

export type LinksOf<Links, K> = K extends keyof Links ? Links[K] : Record<never, never>;
export type Target<Link> = Link extends { one: infer Set } ? Set : Link extends { many: infer Set } ? Set : never;

type NamesOf<Links, K> = keyof LinksOf<Links, K> & string;

/** Any one member of a union. */
type OneOf<Union> = (Union extends unknown ? (each: () => Union) => void : never) extends (all: infer All) => void
  ? All extends () => infer Last
    ? Last
    : never
  : never;

type HasMoreThanTen<Union, Seen extends unknown[] = []> = [Union] extends [never]
  ? false
  : Seen["length"] extends 10
    ? true
    : HasMoreThanTen<Exclude<Union, OneOf<Union>>, [...Seen, unknown]>;

/**
 * The paths from the set `K` that end in one of a set's `Ends`. `Steps` has an item for each step that is left. After a
 * crowded set, `Beyond` lets any text follow the last one.
 */
type Paths<Links, K, Ends, Steps, Beyond = never> = Steps extends [unknown, ...infer Rest]
  ? HasMoreThanTen<NamesOf<Links, K>> extends false
    ? Onward<Links, K, Ends, Rest, Beyond>
    : Rest extends [unknown, ...infer Fewer]
      ? Onward<Links, K, Ends, Fewer, string>
      : string
  : Beyond;

type Onward<Links, K, Ends, Steps, Beyond> =
  | (Ends[K & keyof Ends] & string)
  | {
      [Name in NamesOf<
        Links,
        K
      >]: `${Name}.${Paths<Links, Target<LinksOf<Links, K>[Name]>, Ends, Steps, Beyond> & string}`;
    }[NamesOf<Links, K>];

type FourSteps = [1, 2, 3, 4];
type AfterFourSteps<End extends string> = `${string}.${string}.${string}.${string}.${End}`;

/** What `include` takes, such as `"lines.track"`. */
export type IncludePath<Links, K> =
  | Paths<Links, K, { [Set in keyof Links]: NamesOf<Links, Set> }, FourSteps>
  | ([NamesOf<Links, K>] extends [never] ? never : AfterFourSteps<string>);

/** What `with` takes, such as `"photo"` or `"album.cover"`. `Lazy` has each set's lazy fields. */
export type LazyPath<Links, K, Lazy> = [Lazy[keyof Lazy]] extends [never]
  ? never
  : Paths<Links, K, Lazy, FourSteps> | AfterFourSteps<Lazy[keyof Lazy] & string>;
