// The files that lie among an export's records and are none: what a bulk client says of its work.
import { PlacetError } from '../../errors.js';
import { unpack } from '../bytes/unpack.js';
import { printable } from '../printable.js';
import { FHIR } from '../xml/parser.js';
import { isResourceType } from '../xml/r4-types.js';
import { readResources } from './resources.js';

export interface Companion {
  readonly kind: 'log' | 'manifest' | 'errors' | 'empty' | 'attachment' | 'xml';
  /** For the person who imports. */
  readonly reason: string;
}

type Open = () => AsyncIterable<Uint8Array>;
type Fields = Partial<Record<string, unknown>>;

const HEAD_BYTES = 64 * 1024;
const LIMITS = { bundleBytes: 16 << 20, assetBytes: 16 << 20, jsonDepth: 64 };
const PROLOG = /<\?.*?(\?>|$)|<!--.*?(-->|$)|<!DOCTYPE[^>[]*>/gs;
const ROOT_TAG = /^\s*<(?:[\w.-]+:)?([\w.-]+)([\s/][^>]*)?>/;

/**
 * Goes by content, never by name, so that no record is passed over for what its file is called.
 * Undefined in doubt: the file is then imported, and the node says what is wrong with it.
 *
 * @param isAttachment whether it lies where a bulk client puts the documents that records point to
 */
export async function companionOf(open: Open, isAttachment = false) {
  try {
    return await recognise(open, isAttachment);
  } catch (error) {
    if (error instanceof PlacetError) return undefined;
    throw error;
  }
}

async function recognise(open: Open, isAttachment: boolean): Promise<Companion | undefined> {
  const { head, isWhole } = await headOf(open);
  if (head === '') return isWhole ? { kind: 'empty', reason: 'it is empty' } : undefined;
  if (head.startsWith('<')) return otherXml(head);
  const type = /"resourceType"\s*:\s*"(\w*)"/.exec(head)?.[1];
  if (type === undefined && isAttachment) return { kind: 'attachment', reason: 'an attachment' };
  // A log may quote the server's OperationOutcome.
  return (type ?? 'OperationOutcome') === 'OperationOutcome' ? readWhole(open) : undefined;
}

async function headOf(open: Open) {
  let bytes = Buffer.alloc(0);
  for await (const chunk of unpack(open())) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length > HEAD_BYTES) break;
  }
  return { head: bytes.toString().trim(), isWhole: bytes.length <= HEAD_BYTES };
}

function otherXml(head: string): Companion | undefined {
  const [, root, attributes = ''] = ROOT_TAG.exec(head.replace(PROLOG, '')) ?? [];
  if (root === undefined || attributes.includes(FHIR)) return undefined;
  // FHIR that has lost its namespace is a mistake to be told of.
  if (isResourceType(root) && !attributes.includes('xmlns')) return undefined;
  return { kind: 'xml', reason: `XML that is not FHIR: <${printable(root)}>` };
}

/** All of it is read, since records may follow a first line that is none. */
async function readWhole(open: Open): Promise<Companion | undefined> {
  let kind: ReturnType<typeof kindOf>;
  let errors = 0;
  let firstError: unknown;
  for await (const item of readResources({ name: '', bytes: open() }, LIMITS)) {
    const fields = 'value' in item && item.bundle === undefined ? fieldsOf(item.value) : {};
    kind ??= kindOf(fields);
    if (kind === undefined || kind !== kindOf(fields)) return undefined;
    const failures = [fields.issue].flat().map(fieldsOf).filter(isFailure);
    errors += failures.length;
    firstError ??= failures[0]?.diagnostics ?? fieldsOf(failures[0]?.details).text;
  }
  if (kind !== 'errors') return kind && { kind, reason: `the export's ${kind}` };
  if (errors === 0) return { kind, reason: "the server's messages, of which none is an error" };
  const example = typeof firstError === 'string' ? `: ${printable(firstError, 200)}` : '';
  const count = `${errors} ${errors === 1 ? 'error' : 'errors'}`;
  return { kind, reason: `the server reports ${count}, so records may be missing${example}` };
}

function kindOf({ resourceType, eventId, timestamp, transactionTime, output }: Fields) {
  if (resourceType !== undefined) return resourceType === 'OperationOutcome' ? 'errors' : undefined;
  if (typeof eventId === 'string' && timestamp !== undefined) return 'log';
  return transactionTime !== undefined && Array.isArray(output) ? 'manifest' : undefined;
}

const fieldsOf = (value: unknown): Fields => (typeof value === 'object' && value ? value : {});

const isFailure = ({ severity }: Fields) => severity === 'error' || severity === 'fatal';
