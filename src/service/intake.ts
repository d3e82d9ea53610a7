import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import type { Calendar } from '../consent/calendar.js';
import { IDENTITY } from '../consent/default-trees.js';
import { nodeId, type Hierarchy } from '../consent/hierarchy.js';
import { dateText } from '../consent/rule.js';
import type { Account } from '../contract/caller.js';
import { calendarOf, hierarchiesOf } from '../contract/consortium.js';
import { identifier } from '../contract/inputs.js';
import { findSubject, processorById } from '../contract/people.js';
import type { Asset } from '../contract/tables.js';
import type { NewAsset, Relabelled } from '../contract/transactions/vault.js';
import { invalid, isRefusal } from '../errors.js';
import { isSensitive, typesOf, withLabels } from '../fhir/data-type.js';
import { dateOf } from '../fhir/date.js';
import { field, valuesAt } from '../fhir/json.js';
import { misspeltType } from '../fhir/resource-types.js';
import { isResource, recordName, type Resource } from '../fhir/resource.js';
import { stringifyJson } from '../input/json.js';
import type { Batcher, SubmitOptions } from './batcher.js';
import type { Pointers } from './pointers.js';
import type { Records } from './records.js';
import type { Replica } from './replica.js';

export const assetInput = z.strictObject({
  patient: identifier,
  dataType: z.union([nodeId, z.array(nodeId).min(1).max(16)]).describe('One leaf, or several'),
  content: z.unknown().optional().describe('Any JSON. A FHIR resource is labelled as well.'),
  pointer: z.string().max(4_096).optional().describe("A URL on the institution's own server"),
  date: dateText.optional().describe('The date of the data itself'),
});
export type AssetInput = z.output<typeof assetInput>;

/** When a resource is from, in the consortium's time zone. */
export function dateOfResource(calendar: Calendar, resource: Resource) {
  const date = dateOf(resource);
  return date && calendar.dataDate('date of the resource', date.from, date.to);
}

/** Takes in one asset from a processor: first into the vault, then onto the ledger. */
export class Intake {
  constructor(
    private readonly replica: Replica,
    private readonly batcher: Batcher,
    private readonly records: Records,
    private readonly pointers: Pointers,
    private readonly assetBytes: number,
  ) {}

  async add(caller: Account, input: AssetInput, options: SubmitOptions): Promise<Asset> {
    const { mirror, vault } = this.replica;
    const { home, roles } = processorById(mirror, caller.id);
    const content = this.#contentOf(input, home);
    const asset = this.#describe(input, content.length);
    const subject = findSubject(mirror, input.patient);
    if (!subject || roles.length === 0) {
      // Nothing is stored. The contract gives the refusal, and records it.
      const refused = { subject: null, asset, relabelled: [] };
      return this.batcher.submit(caller, 'addDataAsset', refused, options);
    }

    const { patient } = subject;
    const commit = async (dataTypes: string[], relabelled: Relabelled) => {
      await vault.put(patient, [[asset.blob, content]]);
      const command = { subject, asset: { ...asset, dataTypes }, relabelled };
      try {
        const stored = await this.batcher.submit(caller, 'addDataAsset', command, options);
        // A repeated request gets the first one's asset.
        if (stored.blob !== asset.blob) await vault.remove(patient, [asset.blob]);
        return stored;
      } catch (error) {
        if (isRefusal(error)) await vault.remove(patient, [asset.blob]);
        throw error;
      }
    };
    const resource = input.content;
    if (!isResource(resource)) return commit(asset.dataTypes, []);
    return this.records.inTurn(patient, async () => {
      const arrival = { key: asset.blob, types: asset.dataTypes, load: () => resource };
      const stored = this.records.stored(patient, home);
      const { finalTypes, relabelled } = await this.records.label(patient, stored, [arrival]);
      await this.records.noteInProfile(patient, home, resource);
      return commit(finalTypes(arrival), relabelled);
    });
  }

  #contentOf({ content, pointer }: AssetInput, holder: string): Buffer {
    if ((content === undefined) === (pointer === undefined)) {
      throw invalid('content', 'give either content or a pointer');
    }
    if (pointer !== undefined) return Buffer.from(this.pointers.check(holder, pointer).href);
    const bytes = Buffer.from(stringifyJson(content));
    if (bytes.length <= this.assetBytes) return bytes;
    throw invalid('content', `is over the limit assetBytes (${this.assetBytes})`, 'too-large');
  }

  #describe({ dataType, content, pointer, date }: AssetInput, size: number): NewAsset {
    const { mirror } = this.replica;
    const tree = hierarchiesOf(mirror).dataType;
    const resource = isResource(content) ? content : undefined;
    const declared = [dataType].flat().map((id) => tree.leaf(id).id);
    const inherent = inherentTypes(tree, content, 'content')
      .filter((type) => !declared.some((leaf) => tree.contains(type, leaf)))
      .map((type) => tree.leaf(type).id);
    return {
      dataTypes: withLabels(tree, declared, inherent),
      date:
        date === undefined
          ? resource && dateOfResource(calendarOf(mirror), resource)
          : calendarOf(mirror).dataDate('date', date, date),
      blob: randomUUID(),
      size,
      pointer: pointer === undefined ? undefined : true,
      fhir: resource && { type: resource.resourceType, record: recordName(resource) },
    };
  }
}

/** Whatever it is declared to be, a Patient resource is identity and a sequence is genetic. */
function inherentTypes(tree: Hierarchy, content: unknown, at: string): string[] {
  const type = field(content, 'resourceType');
  const meant = typeof type === 'string' ? misspeltType(type) : undefined;
  // It would pass for JSON of no known kind, and so go without its labels.
  if (meant !== undefined) throw invalid(`${at}.resourceType`, `must be written "${meant}"`);
  if (!isResource(content)) return [];
  const inEntries = valuesAt(content, 'entry').flatMap((entry, index) =>
    inherentTypes(tree, field(entry, 'resource'), `${at}.entry[${index}].resource`),
  );
  const own = typesOf(tree, content).filter((id) => id === IDENTITY || isSensitive(tree, id));
  return [...own, ...inEntries];
}
