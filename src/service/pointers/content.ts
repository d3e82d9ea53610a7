export interface Content {
  readonly type: string;
  readonly bytes: Buffer;
  /** Of a patient's own file. */
  readonly name?: string;
}
