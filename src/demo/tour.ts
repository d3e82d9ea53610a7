import type { Personas } from './personas.js';
import { grantEnd, HOSPITAL, PATIENTS } from './populate.js';

/**
 * What to try. The indented lines can be pasted into a shell, and leave access as they found it.
 * Their comments have no quotes or brackets, which an interactive zsh would read.
 */
export function tour(url: string, data: string, personas: Personas): string[] {
  const { patient } = personas;
  const identifier = `'${patient.identifier.system}|${patient.identifier.value}'`;
  const request = { patient: patient.identifier, role: 'doctor', institution: HOSPITAL };
  const script = [
    `export PLACET_URL=${url}`,
    ...Object.entries(personas).map(([role, { token }]) => `${role.toUpperCase()}=${token}`),
    '',
    `# ${patient.name} allows care staff everything for treatment, but blocks mental health`,
    'npx placet --token $PATIENT consent list',
    'npx placet --token $PATIENT asset list',
    '',
    `# ${personas.doctor.name} gets the records, without the depression`,
    `ACCESS=$(npx placet --token $DOCTOR access patient ${identifier} --purpose treatment -q)`,
    'npx placet --token $DOCTOR access download $ACCESS',
    '',
    `# ${personas.researcher.name} gets only the patients who consent, under pseudonyms`,
    'npx placet --token $RESEARCHER access cohort --purpose diabetes-research',
    '',
    '# The patient sees who looked, and revokes. The doctor must delete',
    'npx placet --token $PATIENT audit',
    'npx placet --token $PATIENT consent revoke --role doctor',
    'npx placet --token $DOCTOR obligation list',
    '',
    `# ${personas.nurse.name}, a nurse, still has access, and the doctor can be let back in`,
    `npx placet --token $NURSE access patient ${identifier} --purpose treatment`,
    `npx placet --token $PATIENT consent grant --role doctor --purpose treatment --to ${grantEnd()}`,
    '',
    '# The same API with curl',
    'curl -sS -H "Authorization: Bearer $HOSPITAL" $PLACET_URL/v1/processors',
    'curl -sS -H "Authorization: Bearer $DOCTOR" -H "Content-Type: application/json" \\',
    `  -d '${JSON.stringify({ ...request, purpose: 'treatment', dataType: 'allergy' })}' \\`,
    '  $PLACET_URL/v1/access/patient',
  ];
  return [
    '',
    `The Placet demo serves 3 institutions and ${PATIENTS} synthetic patients at ${url}`,
    'Open that address in a browser. Or try this in another terminal, in this folder:',
    '',
    ...script.map((line) => line && `  ${line}`),
    '',
    `API reference: ${url}/docs`,
    `Ctrl-C stops the demo. Its data stays in ${data}; delete that folder to start afresh.`,
  ];
}
