/** One line of a scenario's table, by column. */
export type Row = Readonly<Record<string, string | number>>;

export interface Settings {
  /** Small and short: enough to see that the scenario works, not to quote it. */
  readonly quick: boolean;
  /** Shows a row before the scenario ends, for one that takes long. */
  readonly show: (row: Row) => Row;
}

export interface Scenario {
  /** What selects it on the command line. */
  readonly name: string;
  readonly title: string;
  /** Why it cannot run on this machine, if that is so. */
  whyNot?(): string | undefined;
  run(settings: Settings): Promise<Row[]>;
  /** The ratios that have a target, by their key in the JSON. */
  figures?(rows: readonly Row[]): Record<string, number>;
}

export const best = (rows: readonly Row[], column: string) =>
  Math.max(...rows.map((row) => Number(row[column])));

/** For rows that each have a `figure` and its `value`. */
export const figuresIn = (rows: readonly Row[]) =>
  Object.fromEntries(rows.map(({ figure, value }) => [String(figure), Number(value)]));
