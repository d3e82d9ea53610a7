// A pointer is whatever address someone has typed, and the node can reach more on the hospital's
// server than they can. So what comes back is released only if there is a reason to take it for hers.
import { journals } from '../../contract/core/audit.js';
import type { Account } from '../../contract/core/caller.js';
import { hierarchiesOf } from '../../contract/governance/consortium.js';
import { namesOf } from '../../contract/patients/details.js';
import { patientNow, recordsOf } from '../../contract/patients/merged-records.js';
import { likenessOf } from '../../contract/patients/names.js';
import type { Patient } from '../../contract/patients/tables.js';
import type { Asset } from '../../contract/records/tables.js';
import { isCareStaff, processorById } from '../../contract/staff/roles.js';
import { isResource, recordName } from '../../fhir/resources/resource.js';
import { isStruckOut } from '../../fhir/resources/versions.js';
import { decodeText } from '../../input/bytes/text.js';
import { parseJson } from '../../input/json/json.js';
import { parseFhirXml } from '../../input/xml/fhir-xml.js';
import { Attribution, wrongPatient, type Whose } from '../identity/attribution.js';
import type { NodeSettings } from '../settings.js';
import type { Replica } from '../storage/replica.js';
import type { Content } from './content.js';
import type { Pointers } from './pointers.js';

const WITHHELD = 'What this pointer leads to is withheld:';

export class PointedAt {
  constructor(
    private readonly replica: Replica,
    private readonly pointers: Pointers,
    private readonly settings: Pick<NodeSettings, 'limits' | 'pointerProof'>,
  ) {}

  /** @param entry the key of the entry in her trail that releases it */
  async fetch(patient: Patient, asset: Asset, address: string, entry: string) {
    const content = await this.pointers.fetch(asset.holder, address);
    const { text, values } = this.#read(content);
    if (values.some((one) => isResource(one) && isStruckOut(one))) {
      throw wrongPatient(`${WITHHELD} its server says that it was entered in error`);
    }
    const whose = await this.#whose(patient, asset, address, text, values);
    if (whose === 'another') throw wrongPatient(`${WITHHELD} it is about someone else`);
    const doubt = whose === 'hers' ? undefined : this.#doubt(patient, asset, entry);
    if (doubt) throw wrongPatient(`${WITHHELD} it does not show that it is hers, and ${doubt}`);
    return { content, values };
  }

  async #whose(
    patient: Patient,
    { holder }: Asset,
    address: string,
    text: string,
    values: unknown[],
  ): Promise<Whose> {
    const attribution = new Attribution(this.replica, patient, holder);
    const { whose, unknown } = attribution.of(values);
    const [name, second] = unknown;
    if (whose !== 'unproven') return whose;
    if (second !== undefined) return 'another';
    const person = name === undefined ? undefined : await this.#patientAt(holder, address, name);
    if (person) {
      const isHers = attribution.ofPatient(person) === 'hers';
      return isHers ? attribution.of([person, ...values]).whose : 'another';
    }
    const isOthers = name === undefined ? attribution.namesOnlyAnother(text) : attribution.hasId;
    return isOthers ? 'another' : 'unproven';
  }

  /** Asks the same FHIR server who that is. */
  async #patientAt(holder: string, address: string, name: string) {
    const url = new URL(address);
    const base = /^(.*?\/)[A-Z][A-Za-z]+(\/|$)/.exec(url.pathname)?.[1];
    if (base === undefined || !/^Patient\/(?!\.+$)[A-Za-z\d.-]+$/.test(name)) return undefined;
    const answer = await this.pointers
      .fetch(holder, url.origin + base + name)
      .catch(() => undefined);
    const [found] = answer ? this.#read(answer).values : [];
    return isResource(found) && recordName(found) === name ? found : undefined;
  }

  /** Without proof, it takes two people: a clinician who says that it is hers, and another to read it. */
  #doubt(patient: Patient, asset: Asset, entry: string): string | undefined {
    const { mirror } = this.replica;
    if (this.settings.pointerProof) return 'this node releases nothing that does not';
    const filed = asset.filedBy ?? this.#filedByEarlierRelease(patient, asset);
    if (!filed?.inCare) return 'no care staff have filed it';
    const reader = mirror.get(journals, patient.id, entry)?.actor;
    return !reader || this.#isOnePerson(reader, filed.processor)
      ? 'its reader has filed it'
      : undefined;
  }

  /** Nothing but their name links the two accounts of a nurse who is a patient too. */
  #isOnePerson(reader: Account, filer: string): boolean {
    const { mirror } = this.replica;
    if (reader.kind !== 'patient') return reader.id === filer;
    const person = patientNow(mirror, reader.id);
    return (
      !person ||
      likenessOf(namesOf(person), [{ family: processorById(mirror, filer).name }]) === 'same'
    );
  }

  #filedByEarlierRelease(patient: Patient, { id }: Asset): Asset['filedBy'] {
    const { mirror } = this.replica;
    for (const record of recordsOf(patient)) {
      for (const [, { action, actor, assets }] of mirror.scan(journals, record)) {
        if (action !== 'addDataAsset' || actor?.kind !== 'processor' || !assets?.includes(id))
          continue;
        const { roles } = processorById(mirror, actor.id);
        return { processor: actor.id, inCare: isCareStaff(hierarchiesOf(mirror).role, roles) };
      }
    }
    return undefined;
  }

  /** As JSON, NDJSON or FHIR XML if it is one, whatever type its server gives it. */
  #read({ bytes }: Content): { text: string; values: unknown[] } {
    const { jsonDepth } = this.settings.limits;
    const attempt = <T>(read: () => T) => {
      try {
        return read();
      } catch {
        return undefined;
      }
    };
    const text = attempt(() => decodeText(bytes)) ?? bytes.toString('latin1');
    const json = (some: string) => parseJson(some, jsonDepth);
    const values = text.trimStart().startsWith('<')
      ? attempt(() => [parseFhirXml(text, jsonDepth)])
      : (attempt(() => [json(text)]) ?? attempt(() => text.trim().split('\n').map(json)));
    return { text, values: values ?? [] };
  }
}
