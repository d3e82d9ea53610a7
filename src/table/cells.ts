export interface Grid {
  /** Of the sheet. */
  readonly name?: string;
  /** Of a CSV file. */
  readonly separator?: string;
  /** Set for a sheet that goes on beyond the rows that were read. */
  readonly isCut?: boolean;
  /** Of a sheet: the position in it of each column here. Those that are empty are left out. */
  readonly columns?: readonly number[];
  /** Row 1 is at index 0, and empty rows are there. */
  readonly rows: readonly (readonly string[])[];
}
