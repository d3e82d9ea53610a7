import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { nodeId } from '../../consent/hierarchy.js';
import { dateText } from '../../consent/rule.js';
import { actorOf, type Account } from '../../contract/core/caller.js';
import { identifier } from '../../contract/core/inputs.js';
import { calendarOf, hierarchiesOf, homeOf } from '../../contract/governance/consortium.js';
import { findSubject } from '../../contract/patients/patients.js';
import { patients } from '../../contract/patients/tables.js';
import type { NewAsset, Relabelled } from '../../contract/records/store.js';
import type { Asset } from '../../contract/records/tables.js';
import { processorById } from '../../contract/staff/roles.js';
import { invalid } from '../../errors.js';
import { inherentTypesOf, ordinaryTypesOf, withLabels } from '../../fhir/labelling/data-type.js';
import { dateOfResource } from '../../fhir/resources/data-date.js';
import { field, valuesAt } from '../../fhir/resources/json.js';
import { asPatientReported } from '../../fhir/resources/relink.js';
import { isResource, recordName } from '../../fhir/resources/resource.js';
import { misspeltType } from '../../fhir/resources/resource-types.js';
import { isStruckOut } from '../../fhir/resources/versions.js';
import { decodeBase64 } from '../../input/bytes/text.js';
import { stringifyJson } from '../../input/json/json.js';
import { OpaqueJson } from '../../input/json/opaque.js';
import type { Batcher, SubmitOptions } from '../commit/batcher.js';
import { Attribution, wrongPatient } from '../identity/attribution.js';
import type { Pointers } from '../pointers/pointers.js';
import type { Replica } from '../storage/replica.js';
import type { Records } from '../whole-record/records.js';
import { WholeRecord, type Facts } from '../whole-record/whole-record.js';

export const assetInput = z.strictObject({
  patient: identifier,
  dataType: z.union([nodeId, z.array(nodeId).min(1).max(16)]).describe('One leaf, or several'),
  content: z.unknown().optional().describe('Any JSON. A FHIR resource is labelled as well.'),
  pointer: z.string().max(4_096).optional().describe("A URL on the institution's own server"),
  date: dateText.optional().describe('The date of the data itself'),
});
export type AssetInput = z.output<typeof assetInput>;

export const ownAssetInput = assetInput.omit({ patient: true, pointer: true }).extend({
  file: z
    .strictObject({
      name: z.string().trim().min(1).max(255),
      type: z
        .string()
        .max(255)
        .regex(/^[\w.+-]+\/[\w.+-]+$/, 'must be like application/pdf'),
      base64: z.string().min(1),
    })
    .optional()
    .describe('In place of `content`. It is not labelled, and goes into no cohort.'),
});

/** Takes in one asset: first into the vault, then onto the ledger. */
export class Intake {
  constructor(
    private readonly replica: Replica,
    private readonly batcher: Batcher,
    private readonly records: Records,
    private readonly pointers: Pointers,
    private readonly assetBytes: number,
  ) {}

  async add(caller: Account, input: AssetInput, options: SubmitOptions): Promise<Asset> {
    const { mirror } = this.replica;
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
    await this.#checkIsHers(caller, patient, input.content, home);
    const commit = (facts: Partial<Facts>, relabelled: Relabelled) =>
      this.replica.vault.putFor(patient, asset.blob, content, () => {
        const { dataTypes = asset.dataTypes, ordinary } = facts;
        const command = { subject, asset: { ...asset, dataTypes, ordinary }, relabelled };
        return this.batcher.submit(caller, 'addDataAsset', command, options);
      });
    const resource = input.content;
    if (!isResource(resource)) return commit({}, []);
    return this.records.inTurn(patient, async () => {
      const arrival = { key: asset.blob, types: asset.dataTypes, load: () => resource };
      const whole = await this.#wholeRecord(patient, home).readMore([arrival]);
      await this.records.noteInProfile(patient, home, resource);
      await whole.noteIds();
      const facts = whole.factsOf(arrival);
      const declared = ordinaryTypesOf(
        hierarchiesOf(mirror).dataType,
        facts.dataTypes,
        [facts.ordinary ?? [], input.dataType].flat(),
      );
      const added = await commit({ ...facts, ordinary: declared }, await whole.relabelled());
      await whole.keepFrontier();
      return added;
    });
  }

  async addOwn(caller: Account, given: z.output<typeof ownAssetInput>, options: SubmitOptions) {
    const { id: patient } = caller;
    const { file, ...input } = given;
    if ((input.content === undefined) === (file === undefined)) {
      throw invalid('content', 'give either content or a file');
    }
    await this.#checkIsHers(caller, patient, input.content);
    const resource = isResource(input.content) ? asPatientReported(input.content) : undefined;
    const content = file
      ? this.#withinLimit('file', decodeBase64('file.base64', file.base64))
      : this.#contentOf({ content: resource ?? input.content }, '');
    const { dataTypes: types, date, blob, size } = this.#describe(input, content.length);
    const commit = ({ dataTypes, ordinary }: Facts) =>
      this.replica.vault.putFor(patient, blob, content, () => {
        // With no record name, it cannot pass for one of the hospital's.
        const fhir = resource && { type: resource.resourceType };
        const named = file && { name: file.name, type: file.type.toLowerCase() };
        const command = { dataTypes, ordinary, date, blob, size, fhir, file: named };
        return this.batcher.submit(caller, 'addOwnAsset', command, options);
      });
    if (!resource) return commit({ dataTypes: types });
    return this.records.inTurn(patient, async () => {
      const arrival = { key: blob, types, load: () => resource };
      const holder = homeOf(this.replica.mirror, actorOf(caller)) ?? '';
      const whole = await this.#wholeRecord(patient, holder).readMore([arrival], { areOwn: true });
      await whole.noteIds();
      const added = await commit(whole.factsOf(arrival));
      await whole.keepFrontier();
      return added;
    });
  }

  #wholeRecord(patient: string, holder: string): WholeRecord {
    const { replica, records, batcher } = this;
    return new WholeRecord({ replica, records, batcher }, patient, holder);
  }

  /** @param holder whose ids its references are, unless it is from anywhere */
  async #checkIsHers(caller: Account, id: string, content: unknown, holder?: string) {
    if (isResource(content) && isStruckOut(content)) {
      throw invalid('content', 'it is entered in error; its holder can retract the record');
    }
    const patient = this.replica.mirror.get(patients, id);
    const attribution = patient && new Attribution(this.replica, patient, holder);
    if (attribution?.of(content).whose !== 'another') return;
    const action = holder === undefined ? 'addOwnAsset' : 'addDataAsset';
    await this.batcher.submit(actorOf(caller), 'recordForbidden', {
      action,
      reason: 'wrong-patient',
      found: holder === undefined ? undefined : id,
    });
    throw wrongPatient('content: it names another patient than the one that it is for');
  }

  #contentOf({ content, pointer }: Pick<AssetInput, 'content' | 'pointer'>, holder: string) {
    if ((content === undefined) === (pointer === undefined)) {
      throw invalid('content', 'give either content or a pointer');
    }
    if (pointer !== undefined) return Buffer.from(this.pointers.check(holder, pointer).href);
    const bytes =
      content instanceof OpaqueJson ? content.bytes : Buffer.from(stringifyJson(content));
    return this.#withinLimit('content', bytes);
  }

  #withinLimit(field: string, bytes: Buffer): Buffer {
    if (bytes.length <= this.assetBytes) return bytes;
    throw invalid(field, `is over the limit assetBytes (${this.assetBytes})`, 'too-large');
  }

  #describe(
    { dataType, content, pointer, date }: Omit<AssetInput, 'patient'>,
    size: number,
  ): NewAsset {
    const { mirror } = this.replica;
    const tree = hierarchiesOf(mirror).dataType;
    const resource = isResource(content) ? content : undefined;
    const declared = [dataType].flat().map((id) => tree.leaf(id).id);
    checkSpelling(content, 'content');
    const inherent = inherentTypesOf(tree, content)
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

/** A misspelt type would pass for JSON of no known kind, and so go without its labels. */
function checkSpelling(content: unknown, at: string): void {
  const type = field(content, 'resourceType');
  const meant = typeof type === 'string' ? misspeltType(type) : undefined;
  if (meant !== undefined) throw invalid(`${at}.resourceType`, `must be written "${meant}"`);
  for (const [index, entry] of (isResource(content) ? valuesAt(content, 'entry') : []).entries()) {
    checkSpelling(field(entry, 'resource'), `${at}.entry[${index}].resource`);
  }
}
