// Model-labelled. Things that are ordinary until a word beside them says that they are misused.
import { termList } from '../term-list.js';

const substances = termList(`
  alcohol, amfetamin*, amphetamin*, analgesic*, anxiolytic*, barbiturate*, benzodiazepine*,
  chlordiazepoxide, codeine, diazepam, dihydrocodeine, drug, drugs, ethanol, fentanyl, gabapentin*,
  hydrocodone, hypnotic*, inhalant*, ketamine, laxative*, medication*, morphine, narcotic*,
  nitrous oxide, opiate*, opioid*, oxycodone, pregabalin, psychostimulant*, sedative*, solvent*,
  stimulant*, substance*, tramadol, tranquil*, zolpidem, zopiclone,
`);

const after = termList(`
  abus*, addict*, craving*, dependen*, intoxicat*, misus*, withdrawal,
`);

const before = termList(`
  abuse of, abuses, addicted to, dependence caused by, dependence on, dependent on, misuse of,
  misused, misuses, pattern of use of, withdrawal from,
`);

export const misuse = substances.flatMap((substance) => [
  ...after.map((problem) => `${substance} ${problem}`),
  ...before.map((problem) => `${problem} ${substance}`),
]);
