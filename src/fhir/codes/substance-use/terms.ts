// Model-labelled.
import { termList } from '../term-list.js';

const english = termList(`
  substance use, polysubstance, misuses drugs, drug use disorder*, drug user*, drug rehab*,
  drug screen*, drug of abuse, drugs of abuse, illicit drug*, recreational drug*, street drug*,
  iv drug use, intravenous drug use, injection drug use, ivdu, addict*, overdos*, detox*, alcoholi*,
  alcohol use disorder*, alcohol poisoning, alcohol induced, alcohol related, alcohol problem*,
  alcohol rehab*, abuses alcohol, abuse of alcohol, use of alcohol harmful, harmful use,
  harmful alcohol, unhealthy alcohol, excessive alcohol, heavy alcohol, blood alcohol,
  etoh withdrawal, heavy drink*, binge drink*, problem drink*, delirium tremens, audit c,
  audit score, dast, ciwa, narcotics anonymous, opioid use disorder*, opioid substitution,
  stimulant use disorder*, substance induced, substance related, substance disorder*,
  psychoactive substance*, psychoactive drug*, drug habit, drug seeking, drug taking, drug overdos*,
  drug induced psycho*, drug induced mental, drug psychos*, drug toxicology, injecting drug*,
  injects drug*, injected drug*, inject drugs, illegal drug*, abuses drugs, abuse of drugs,
  misuse of drugs, needle exchange, needle sharing, shares needles, pwid, use disorder*,
  dependence syndrome*, withdrawal syndrome*, withdrawal delirium, withdrawal seizure*,
  withdrawal state, abstinence syndrome*, nondependent abuse, non dependent abuse,
  dependence continuous, dependence episodic, dependence in remission, abuse continuous,
  abuse episodic, abuse in remission, alcohol use unspecified, alcohol use complicating,
  alcohol amnes*, alcohol hallucin*, alcohol counsel*, alcohol treatment, alcohol service*,
  alcohol team, alcohol liver, alcohol excess*, alcohol overuse, alcohol binge*, alcohol relapse,
  alcohol screen*, alcohol disorder*, alcohol harm*, alcohol intake above, alcohol intake exce*,
  alcohol consumption exce*, alcohol level*, breath alcohol, due to alcohol, caused by alcohol,
  dependence on alcohol, dependent on alcohol, effect of alcohol, hazardous alcohol, high alcohol,
  chronic alcohol, drug and alcohol, alcohol and drug*, drugs and alcohol, hazardous drink*,
  harmful drink*, excessive drink*, dependent drink*, higher risk drink*, increasing risk drink*,
  drinking problem*, drink problem*, drinks heavily, drunkenness, inebri*, dipsomani*, hangover,
  korsako*, wernicke* encephalopath*, wernicke s encephalopath*, ethanol intox*, ethanol poison*,
  ethanol mass, ethanol presence, ethanol level*, toxic effect of ethanol, ethyl glucuronid*,
  ethylglucuronid*, phosphatidylethanol, carbohydrate deficient, transferrin carbohydrate, etoh,
  cage questionnaire, sober living, sobriety, opioid intox*, opioid induced psycho*, opioid related,
  opioid type, opioid use unspecified, opioid agonist therap*, opioid agonist treatment,
  opioid maintenance, opioid replacement, opioid treatment program*, opiate substitut*, opiate use,
  opiates presence, opiates screen*, opiates mass, medication assisted treatment,
  benzodiazepines presence, benzodiazepines screen*, barbiturates presence, amphetamines,
  amphetamine use*, amphetamine induced, amphetamine presence, stimulant use, stimulant induced,
  sedative hypnotic or anxiolytic, inhalant use, inhalant induced, volatile solvent*, glue sniff*,
  steroid abuse, chemsex, drug use complicating, sympathomimetic abuse, ethyl alcohol,
  alcohol affecting, opium, risk alcohol, cut down drinking, opioid overdos*, ingestible alcohol,
  alcohol brief intervention, alcohol reduction, harm reduction, relapse prevention, shares drug*,
  sharing drug*, drug inject*, smokes drug*, sniffs drug*, takes drugs, drug paraphernalia,
  drug equipment, legal high*, crack use*, smokes crack, cathinon*, khat, magic mushroom*,
  abuse of steroid*, misuse of steroid*, steroid misuse,
`);

const dutch = termList(`
  *verslaving*, *verslaafd*, alcoholmisbruik*, alcoholabusus, alcoholafhankelijk*, alcoholprobl*,
  alcoholintox*, alcoholvergiftig*, alcoholonttrek*, alcoholonthoud*, alcoholontwen*,
  alcoholgerelateerd*, overmatig alcohol*, problematisch alcohol*, overmatig drink*, probleemdrink*,
  drankprobl*, drankmisbruik*, drankzucht, dronken*, comazuip*, drugsgebruik*, druggebruik*,
  drugsmisbruik*, drugmisbruik*, drugsprobl*, drugsafhankelijk*, harddrug*, softdrug*, partydrug*,
  middelenmisbruik*, middelengebruik*, middelenafhankelijk*, geneesmiddelenmisbruik*,
  geneesmiddelmisbruik*, medicijnmisbruik*, medicatiemisbruik*, misbruik van alcohol,
  misbruik van drugs, misbruik van middelen, gebruik van middelen, stoornis in alcoholgebruik,
  stoornis in het gebruik van, opiaatafhankelijk*, opioidafhankelijk*, opiaatonderhoud*,
  benzodiazepineafhankelijk*, benzodiazepinemisbruik*, afkick*, ontwenning*, onttrekkingsdelier*,
  onthoudingsdelier*, onthoudingsverschijnsel*, wiet, blowen, blowt, hasj*, lachgasgebruik*,
  lachgasmisbruik*, drogenverslav*,
`);

const german = termList(`
  suchterkrank*, suchtberat*, überdosis, alkoholi*, alkoholentzug*, alkoholmissbrauch*, opiatabh*,
  opioidabh*, *alkoholabh*, alkoholkrank*, alkoholsucht*, alkoholsücht*, alkoholprobl*,
  alkoholvergift*, alkoholrausch*, alkoholdelir*, alkoholentwöhn*, alkoholbedingt*, alkoholtox*,
  alkoholexzess*, alkoholgebrauch*, alkoholkonsumstörung*, alkoholüberkonsum*, alkoholembryopath*,
  alkoholsyndrom*, alkoholhepat*, alkoholleber*, alkoholspiegel*, blutalkohol*, durch alkohol,
  riskante* alkohol*, übermäßige* alkohol*, chronische* alkohol*, äthyltox*, ethyltox*, äthylis*,
  c 2 abusus, c 2 intox*, c 2 abhäng*, c 2 entzug*, trunksucht*, trunkenheit*, volltrunken*,
  betrunken*, *abusus, *abhängigkeitssyndrom*, abhängigkeitserkrank*, schädliche* gebrauch*,
  psychotrope* substanz*, substanzmissbrauch*, substanzabh*, substanzgebrauch*, substanzkonsum*,
  medikamentenabh*, medikamentenmissbrauch*, medikamentensucht*, tablettenabh*, tablettensucht*,
  benzodiazepinabh*, benzodiazepinmissbrauch*, amphetaminabh*, amphetaminmissbrauch*,
  amphetaminkonsum*, mehrfachabh*, opiatmissbrauch*, opioidmissbrauch*, opiatsubstitut*,
  opioidsubstitut*, opiatentzug*, opioidentzug*, opiatsucht*, *toxikoman*, rauschgift*,
  rauschmittel*, suchtkrank*, suchtklinik*, suchtmedizin*, suchtmittel*, suchttherap*,
  suchtambulanz*, suchthilfe*, suchtprobl*, suchtverhalten*, suchtdruck*, suchtstation*,
  suchtbehandl*, süchtig*, entzugssyndrom*, entzugsdelir*, entzugsbehandl*, entzugsklinik*,
  entzugssymptom*, entzugserschein*, entzugskrampf*, qualifizierte* entzug*, entwöhnungsbehandl*,
  entwöhnungstherap*, entgiftungsbehandl*, überdosierung*, haschisch*, kiffen, kifft, halluzinogen*,
  drogenabh*, drogenkonsum*, drogenmissbrauch*, drogensucht*, drogensücht*, drogenentz*,
  drogenberat*, drogenscreen*, drogentest*, drogengebrauch*, drogenprobl*, drogenintox*,
  drogeninduz*, drogenpsych*, drogentherap*, drogenersatz*, drogenanamnes*, drogenrausch*,
  drogentod*, alkohol polyneuropath*, alkohol abusus, alkohol abhäng*, alkohol entzug*,
`);

/** A few in Spanish, French and Portuguese. */
const romance = termList(`
  adiccion*, toxicoman*, sobredosis, alcoolis*,
`);

export const terms = [...english, ...dutch, ...german, ...romance];

export const abbreviations = termList(`
  OUD, SUD, LSD, GHB, XTC, THC, Drogen, Sucht, Entzug,
`);

/** The same words in another sense. */
export const exceptions = termList(`
  non alcoholic, nicht alkoholi*, alcoholic solution*, alcoholic hand*, alcoholic chlorhexidine,
  nonalcoholic, niet alcoholi*, alcoholische oplossing*, alkoholische* lösung*,
  alkoholische* händedesinfekt*, nikotinabusus, tabakabusus, nicotineabusus, nicotine abusus,
  nikotin abusus, nicotineverslav*, tabaksverslav*, rookverslav*, nicotine addict*, tobacco addict*,
  tobacco use disorder*, nicotine use disorder*, tobacco dependence syndrome,
  nicotine withdrawal syndrome, nicht durch alkohol, not due to alcohol, not due to a substance,
  not induced by alcohol and other psychoactive substance*, oxycodon* naloxon*,
  oxycodon* and naloxon*, tilidin* naloxon*, tilidin* und naloxon*, tilidin* and naloxon*,
  drogen oder arzneimittel*, overdose of radiation, jaar oud, maanden oud, weken oud, dagen oud,
`);
