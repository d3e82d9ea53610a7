import { hash, randomUUID } from 'node:crypto';
import type { Account } from '../../contract/caller.js';
import { calendarOf, hierarchiesOf } from '../../contract/consortium.js';
import type { Asset } from '../../contract/tables.js';
import type { NewAsset, Relabelled } from '../../contract/transactions/vault.js';
import { isRefusal } from '../../errors.js';
import { leavesFor } from '../../fhir/data-type.js';
import { recordName, type Resource } from '../../fhir/resource.js';
import { giveWay } from '../../input/give-way.js';
import type { Batcher } from '../batcher.js';
import { dateOfResource } from '../intake.js';
import type { Arrival, Records } from '../records.js';
import type { Replica } from '../replica.js';
import type { Tally } from './report.js';
import { Lineages, updatedAt, type Spooled } from './versions.js';

const CHUNK_ASSETS = 250;
const CHUNK_BYTES = 2 << 20;
/** So much of a patient's share stays in memory. The rest is read from the spool at each use. */
const HELD_BYTES = 256 << 10;

export interface FilingParts {
  readonly replica: Replica;
  readonly batcher: Batcher;
  readonly records: Records;
}

interface Candidate extends Arrival {
  readonly place: string;
  readonly digest: string;
  readonly updatedAt: number;
  readonly asset: Pick<NewAsset, 'date' | 'size' | 'fhir'>;
  text(): string;
}

/** Brings one patient's share of an import into her records. */
export class Filing {
  constructor(
    private readonly parts: FilingParts,
    private readonly caller: Account,
    private readonly source: string,
    private readonly tally: Tally,
    private readonly patient: string,
  ) {}

  async run(spooled: Iterable<() => Spooled>): Promise<void> {
    const { records, batcher } = this.parts;
    const { patient } = this;
    await batcher.pace.turn();
    const inOrder: { order: number; load: () => Spooled }[] = [];
    let bytes = 0;
    for (const load of spooled) {
      const one = load();
      bytes += one.text.length;
      inOrder.push({ order: one.order, load: bytes <= HELD_BYTES ? () => one : load });
      await giveWay();
    }
    inOrder.sort((a, b) => a.order - b.order);

    await records.inTurn(patient, async () => {
      const stored = records.stored(patient, this.caller.id);
      const lineages = new Lineages(this.source, stored);
      const unsettled = new Set(await this.#newest(inOrder, lineages));
      try {
        await this.#file(unsettled, stored);
      } catch (error) {
        if (!isRefusal(error)) throw error;
        const erased = error.code === 'access-denied' || error.code === 'not-found';
        const reason = erased ? 'Its patient was erased during the import' : error.message;
        for (const { place } of unsettled) this.tally.reject(place, reason);
      }
    });
  }

  /** One version of each resource, or running the import again would switch between them. */
  async #newest(inOrder: readonly { load: () => Spooled }[], lineages: Lineages) {
    const newest = new Map<string, Candidate>();
    for (const { load } of inOrder) {
      await giveWay();
      const candidate = this.#candidate(load, lineages);
      if (!candidate) continue;
      const rival = newest.get(candidate.key);
      const [loser, winner] =
        rival && rival.updatedAt > candidate.updatedAt ? [candidate, rival] : [rival, candidate];
      newest.set(candidate.key, winner);
      if (loser?.digest === winner.digest) this.tally.report.unchanged += 1;
      else if (loser) this.tally.reject(loser.place, `Superseded by ${winner.place}`);
    }
    return newest.values();
  }

  #candidate(load: () => Spooled, lineages: Lineages): Candidate | undefined {
    const { mirror } = this.parts.replica;
    const { place, text, fullUrl: given } = load();
    const resource = JSON.parse(text) as Resource;
    const digest = hash('sha256', text);
    const record = recordName(resource);
    try {
      const types = leavesFor(hierarchiesOf(mirror).dataType, resource);
      const date = dateOfResource(calendarOf(mirror), resource);
      const { key, fullUrl } = lineages.place(record ?? given ?? digest, given);
      return {
        key,
        fullUrl,
        types,
        place,
        digest,
        updatedAt: updatedAt(resource),
        asset: {
          date,
          size: Buffer.byteLength(text),
          fhir: { type: resource.resourceType, record, fullUrl, source: key },
        },
        text: () => load().text,
        load: () => JSON.parse(load().text) as Resource,
      };
    } catch (error) {
      if (!isRefusal(error)) throw error;
      this.tally.reject(place, error.message);
      return undefined;
    }
  }

  async #file(unsettled: Set<Candidate>, stored: readonly Asset[]): Promise<void> {
    const { records, replica } = this.parts;
    const { patient, caller, tally } = this;
    const earlier = new Map(stored.map((asset) => [asset.fhir?.source, asset]));
    const staying = new Set<Asset>(stored);
    for (const candidate of unsettled) {
      await giveWay();
      const asset = earlier.get(candidate.key);
      if (!asset) continue;
      const content = replica.vault.read(patient, asset);
      if (hash('sha256', content) === candidate.digest) {
        tally.report.unchanged += 1;
        unsettled.delete(candidate);
      } else if (updatedAt(JSON.parse(content.toString()) as Resource) > candidate.updatedAt) {
        tally.reject(candidate.place, 'A newer version is stored, by meta.lastUpdated');
        unsettled.delete(candidate);
      } else {
        staying.delete(asset);
      }
    }

    const changed = [...unsettled];
    const { finalTypes, relabelled } = await records.label(patient, [...staying], changed);
    // Before the new resources: an import that stops halfway must not leave a label missing.
    for (const chunk of chunksOf(relabelled, () => 0)) await this.#commit([], chunk);
    for (const { load, fullUrl, asset } of changed) {
      const mayBePatient = asset.fhir?.record?.startsWith('Patient/') ?? true;
      if (mayBePatient) await records.noteInProfile(patient, caller.id, load(), fullUrl);
    }
    for (const chunk of chunksOf(changed, ({ asset }) => asset.size)) {
      const filed = chunk.map((candidate) => ({
        candidate,
        asset: {
          ...candidate.asset,
          replaces: earlier.get(candidate.key)?.id,
          dataTypes: finalTypes(candidate),
          blob: randomUUID(),
        },
      }));
      await this.#commit(filed, []);
      for (const candidate of chunk) unsettled.delete(candidate);
    }
  }

  async #commit(filed: { candidate: Candidate; asset: NewAsset }[], relabelled: Relabelled) {
    const { replica, batcher } = this.parts;
    const { patient, tally } = this;
    const assets = filed.map(({ asset }) => asset);
    const blobs = filed.map((one) => [one.asset.blob, Buffer.from(one.candidate.text())] as const);
    await replica.vault.put(patient, blobs);
    const weight = 1 + (assets.length + relabelled.length) / 4;
    try {
      await batcher.submit(
        this.caller,
        'importAssets',
        { patient, assets, relabelled },
        { weight, bulk: true },
      );
    } catch (error) {
      if (isRefusal(error))
        await replica.vault.remove(
          patient,
          assets.map(({ blob }) => blob),
        );
      throw error;
    }
    tally.report.relabelled += relabelled.length;
    for (const { dataTypes, replaces } of assets) tally.store(dataTypes, replaces !== undefined);
  }
}

function* chunksOf<T>(items: readonly T[], bytesOf: (item: T) => number): Generator<T[]> {
  let chunk: T[] = [];
  let bytes = 0;
  for (const item of items) {
    bytes += bytesOf(item);
    if (chunk.push(item) < CHUNK_ASSETS && bytes < CHUNK_BYTES) continue;
    yield chunk;
    chunk = [];
    bytes = 0;
  }
  if (chunk.length > 0) yield chunk;
}
