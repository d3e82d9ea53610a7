// Model-labelled. Things that are ordinary until a word beside them says that they are misused.
import { eachWithEach, termList } from '../term-list.js';

const psychoactive = termList(`
  alcohol, amfetamin*, amphetamin*, anxiolytic*, barbiturate*, benzodiazepine*, chlordiazepoxide,
  codeine, diazepam, dihydrocodeine, dissociative drug*, dissociative substance*, ethanol, fentanyl,
  gabapentin*, hydrocodone, hypnotic*, inhalant*, ketamine, morphine, narcotic*, nitrous oxide,
  opiate*, opioid*, oxycodone, pregabalin, psychostimulant*, sedative*, solvent*, stimulant*,
  tramadol, tranquil*, zolpidem, zopiclone, volatile inhalant*, volatile substance*,
  central stimulant*, arylcyclohexylamine*, psychodysleptic*, psychedelic*, crack, hemp, methanol,
  catha edulis,
`);

const others = termList(`
  analgesic*, drug, drugs, laxative*, medication*, medicine*, substance*, antidepressant*, steroid*,
  anabolic*, antacid*, diuretic*, vitamins, aerosol*, butane, glue, petrol, painkiller*,
  sleeping pill*, sleeping tablet*, librium, valium, *azepam, alprazolam, pethidine,
  methylphenidate, caffeine, unknown drug*, multiple drug*, multiple substance*, polydrug*,
  anti depressant*, antihistamine*, anti histamine*, antipsychotic*, *barbitone, *barbital,
  nitrite*, nitrate*, poppers, hormone*, vitamin, ergotamine, cough syrup, dextromethorphan,
`);

const after = termList(`
  abus*, addict*, craving*, dependen*, misus*, withdrawal, type abuse, type dependence,
  derivative abuse, derivative dependence,
`);

const before = termList(`
  abuse of, abuses, abusing, addicted to, crav* for, dependence caused by, dependence on,
  dependent on, misused, misuses, misusing, pattern of use of, withdrawal from,
`);

/** What a substance does to the mind. Its other side effects, such as constipation, are ordinary. */
const effects = termList(`
  amnes*, anxiety, delirium, delusion*, dementia, depressive, hallucin*, mental, mood, organic,
  persisting, psycho*, sexual, sleep, paranoi*, personality,
`);

const causedBy = termList(`
  disorder caused by, disorders due to use of, disorder due to, delirium caused by,
  delusions caused by, dementia caused by, dysfunction caused by, hallucinations caused by,
  intoxication caused by, psychosis caused by, symptoms caused by,
`);

const inCare = termList(`
  advice, advis*, agency, aftercare, assessment, abstinen*, centre, center, clinic, counsel*,
  education, intervention*, liaison, nurse, program*, recovery, referral, rehab*, service*, support,
  team, therapist*, treatment, worker*,
`);

const ofDrinking = termList(`
  amnes*, attributable, associated, dementia, deterrent*, encephalopath*, gastritis, hepatitis,
  myopath*, neuropath*, pancreatitis, paranoi*, psychos*, spectrum, syndrome*, toxicity,
  twelve step, questionnaire, consumption counsel*, consumption screen*, use counsel*,
  causing toxic, blackout*, dependence, user,
`);

const tooMuch = termList(`
  binge, excess*, extended, harmful, hazardous, heavy, high risk, increasing risk, problem*, risky,
  unsafe,
`);

const ofDrugTaking = termList(`
  activit*, behavio*, crim*, offen*, ritual*, routine*,
`);

const doings = termList(`
  buying, buys, dealing, dealing with, deals, inhales, injecting, injects, obtaining, possession of,
  recovering from, selling, sells, smoking, sniffing, snorts, spent taking, continuous use of,
  episodic use of,
`);

/** Dutch and German write these with a hyphen, a blank or nothing before the next word. */
const foreignSubstances = termList(`
  alcohol, alkohol, benzo, benzodiazepin, benzodiazepine, amfetamine, amphetamin, opiaat, opiaten,
  opiat, opioid, opioiden, ketamin, ketamine, drugs, medicatie, medikamenten, tabletten, tilidin,
  tramadol, oxycodon, morfine, morphin, fentanyl, pregabalin, pregabaline, lachgas, laxantia,
  laxanzien, laxantien,
`);

const foreignProblems = termList(`
  misbruik*, afhankelijk*, missbrauch*, abhängig*, entzug*, sucht,
`);

/** Poisoning by these is T40 in ICD-10, whatever the intent. */
const narcotics = termList(`
  *codeine, *codon*, *fentanil, *fentanyl, *moramide, *morfine, *morphin*, *morphon*, *orphanol,
  *peridine, *propoxyphene, *zocine, dipipanone, meptazinol, nalbuphine, narcotic*, opiat*, opioid*,
  pethidin*, tapentadol, tilidin*, tramadol,
`);

const substances = [...psychoactive, ...others];

export const misuse = [
  ...eachWithEach(substances, after),
  ...eachWithEach(before, substances),
  ...eachWithEach(
    ['abuse of'],
    termList('herbal, non dependence producing, nonpsychotropic, over the counter, prescri*'),
  ),
  ...eachWithEach(foreignSubstances, foreignProblems).flatMap((two) => [two, two.replace(' ', '')]),
  ...eachWithEach([...psychoactive, 'drug', 'drugs', 'substance*', 'medication*'], ['intoxicat*']),
  ...eachWithEach(psychoactive, ['delirium', 'delusional', 'related disorder*']),
  ...eachWithEach([...psychoactive, 'drug'], ['induced'], effects),
  ...eachWithEach(narcotics, termList('poisoning, intoxi*, vergift*')),
  ...eachWithEach(
    termList('poisoning by, poisoning caused by, poisoning due to, vergiftung durch'),
    narcotics,
  ),
  ...eachWithEach(causedBy, psychoactive),
  // The titles of F10 to F19, as British systems shorten them.
  ...eachWithEach(
    termList('behav* dis, beh dis'),
    termList(
      'due to use, due use, due to seds, due seds, due vol, due to vol, due oth stim*, due to oth stim*, oth stim*, mlti, multi, mult, due to mult*',
    ),
  ),
  ...eachWithEach(['alcohol'], [...inCare, ...ofDrinking]),
  ...eachWithEach(tooMuch, ['alcohol', 'drinker*', 'drinking', 'use of alcohol']),
  ...eachWithEach(['drug related'], ofDrugTaking),
  ...eachWithEach(doings, ['drugs']),
  ...eachWithEach(termList('cleans, cleans own, obtains clean, shares, sharing, sharing of'), [
    'needle*',
    'syringe*',
  ]),
];
