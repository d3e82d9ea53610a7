/** One line of a scenario's table, by column. */
export type Row = Readonly<Record<string, string | number>>;

export interface Settings {
  /** Small and short: enough to see that the scenario works, not to quote it. */
  readonly quick: boolean;
}

export interface Scenario {
  /** What selects it on the command line. */
  readonly name: string;
  readonly title: string;
  /** Why it cannot run on this machine, if that is so. */
  whyNot?(): string | undefined;
  run(settings: Settings): Promise<Row[]>;
}
