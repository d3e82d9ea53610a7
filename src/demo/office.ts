// The demo's consent office: the example forms, and one that is signed and waits for its check.
import type { PlacetClient } from '../client/index.js';
import { EXAMPLES } from '../service/desk/examples/index.js';
import { research } from '../service/desk/examples/research.js';
import { DEMO_MRN_SYSTEM } from './patients.js';

/** She has made no choices of her own, so the form changes nothing that the tour shows. */
const SIGNER = { system: DEMO_MRN_SYSTEM, value: 'P0006' };

export async function openOffice(hospital: PlacetClient, clerk: PlacetClient): Promise<void> {
  for (const form of EXAMPLES) await hospital.publishForm(form);
  const { name } = await clerk.viewPatient({ patient: SIGNER });
  await clerk.takeForm(research.id, {
    patient: SIGNER,
    version: 1,
    parts: ['data', 'earlier-data'],
    signature: { name },
  });
}
