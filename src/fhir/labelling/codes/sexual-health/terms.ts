// Model-labelled.
import { termList } from '../term-list.js';

const english = termList(`
  hiv, aids, human immunodeficiency, acquired immunodeficiency, acquired immune deficiency,
  antiretrovir*, anti retrovir*, haart, cd 4 count, pre exposure prophylaxis,
  preexposure prophylaxis, sexually transmi*, venereal, venereum, sti, stis, stds, treponema*, vdrl,
  gonorr*, chlamydi*, trichomon*, chancroid, mycoplasma genitalium, genital herpes, herpes genital*,
  hsv, genital wart*, anogenital wart*, condylom*, hpv, papillomavir*, papilloma virus,
  pelvic inflammatory disease, erectile dysfunction, impotence, premature ejaculation, dyspareuni*,
  vaginismus, sexual dysfunction, sexual health, sexual history, sexual behavio*,
  sexual orientation, sexual partner*, sexually active, unprotected sex*, sex worker*, sex with men,
  homosexual*, bisexual*, transgender*, transsexual*, gender dysphoria, gender incongruence,
  gender identity disorder, sexual abuse, sexual assault, sexual violence, sexually abused,
  sexually assaulted, rape, raped, domestic violence, domestic abuse, intimate partner abuse,
  intimate partner violence, human immunodeficiency vir*, human immune deficiency,
  human immuno deficiency, acquired immunodeficien*, acquired immune deficien*, aids related,
  retroviral, cd 4 cell*, cd 4 lymphocyte*, cd 4 t, cd 3 cd 4, post exposure prophylaxis after sex*,
  pepse, kaposi s sarcoma, kaposi sarcoma, kaposis sarcoma, std screen*, std test*, std check*,
  std clinic*, std panel*, std exposure, sexually acquired, genitourinary medicine,
  genito urinary medicine, gum clinic, *syphil*, lues, luetic, chancre, tabes dorsalis,
  general paresis, reagin, fta abs, tpha, tppa, gonoc*, nongonococcal, nonspecific urethritis,
  non specific urethritis, granuloma inguinale, donovanosis, ducreyi, herpetic vulv*,
  herpetic infection of penis, herpetic ulceration of vulva, anogenital herpes*,
  herpesviral infection of genital*, genital ulcer*, anal wart*, perianal wart*, penile wart*,
  vulval wart*, vulvar wart*, pubic lice, pubic louse, phthiriasis, pthirus, phthirus,
  partner notification, erectile disorder*, impotent, ejaculat*, anorgasmi*, orgasm*, libido,
  frigidity, psychosexual*, sexual, sexually, sexuality, intercourse, coital, postcoital, coitus,
  safe sex, safer sex, unsafe sex, anal sex, oral sex, sex work, sex therap*, sex with women,
  prostitut*, heterosexual*, lesbian*, paraphili*, pedophil*, paedophil*, fetishis*, exhibitionis*,
  voyeuris*, transvesti*, trans sexual*, trans woman, trans man, transwoman, transman,
  gender reassignment, sex reassignment, gender affirm*, gender confirm*, gender identity clinic,
  gender variant, gender nonconform*, non binary, nonbinary, genital mutilation, genital cutting,
  incest, molest*, child abuse, abused child, adult abuse, elder abuse, physical abuse,
  physically abused, emotional abuse, psychological abuse, spouse abuse, spousal abuse,
  partner abuse, partner violence, family violence, victim of abuse, history of abuse, maltreatment,
  child neglect, battered, shaken baby, shaken infant, non accidental injur*, nonaccidental injur*,
  human trafficking, sex trafficking, forced marriage, coercive control, marac, gay man, gay men,
  herpes simplex, pneumocystis, sadomasoch*, frotteur*, zoophili*, lymphogranuloma inguinale,
  necrophil*, human immunodef*, human immun* virus, htlv iii, immune recovery uveitis,
  herpesviral cervicitis, herpesviral vulv*, herpesviral infection of penis,
  herpesviral infection of perianal, herpesviral infection of urogenital,
  herpesviral infection of other urogenital, herpesviral infection of other male genital, tabetic,
  taboparesis, clutton s joint*, hutchinson s teeth, hutchinson s triad, genital response,
  gender identity disorder*, erection*, erectile, penile prosthes*, penile implant*,
  vacuum erection, sex drive, sex life, sex offend*, sex addict*, masturbat*, masochis*, sadism,
  honour based violence, honor based violence, stalking, urophili*, flagellantis*,
  persistent generalized lymphadenopathy, persistent generalised lymphadenopathy, arousal disorder*,
  abuse prevention,
`);

const dutch = termList(`
  soa, soas, soatest*, soapoli*, soazorg*, soascreen*, soaonderzoek*, *seksue*, seksuolo*, seks,
  onveilig vrijen, geslachtsziekte*, geslachtsgemeenschap*, *syfili*, gonorro*, gonokok*, druiper,
  genitale wrat*, genitale herpes, schaamlui*, erectie*, impotentie, vaginisme, zaadlozing*,
  pijn bij vrijen, pijn bij het vrijen, genderdysfor*, genderincongruent*, genderidentiteit*,
  genderpoli*, geslachtsverander*, geslachtsaanpass*, transvrouw*, verkracht*, aanranding*,
  aangerand, zedendelict*, zedenmisdrijf*, *mishandel*, huiselijk geweld, partnergeweld*,
  eergerelateerd geweld, kindermisbruik*, veilig thuis, meisjesbesnijdenis*, vrouwenbesnijdenis*,
  genitale verminking*, hivtest*, hivinfect*, hivremmer*, hivpositie*, hivbehandel*, hivmedicat*,
  aidspatient*, aidsremmer*, prep gebruik*, prep zorg*, condylomen, potentiestoornis*,
  potentieproble*, libidoverlies*, orgasme*, loverboy*, verwaarlozing van kind*, kinderverwaarloz*,
  genderzorg*, platjes, vrijen, *seksuali*, homofiel*, lesbienne*, lesbisch*, sekscontact*,
  seksleven*, sekspartner*, sekswerk*, geslachtsdaad, geslachtsdrift*, opwindingsstoornis*,
`);

const german = termList(`
  *sexuell*, sexualstörung*, sexualmedizin*, sexualtherap*, sexualverhalten*, sexualpartner*,
  sexualanamnese*, sexualdelikt*, sexualpräferenz*, sexualisierte* gewalt, *geschlechtskrank*,
  geschlechtsverkehr*, humane* immundefizienz*, erworbene* immunschwäche*, immunschwächevirus*,
  präexpositionsprophylaxe*, kaposi sarkom*, tripper, schanker*, ulcus molle, *gonokokk*,
  *chlamydi*, *trichomon*, feigwarze*, genitalwarze*, *kondylom*, genitalherpes*, filzl*,
  venerisch*, erektion*, erektile*, impotenz*, potenzstörung*, ejakulat*, libido*, transsexual*,
  transident*, geschlechtsidentität*, geschlechtsdysphor*, geschlechtsinkongruenz*,
  geschlechtsangleich*, geschlechtsumwandl*, pädophil*, fetischis*, *vergewaltig*, *misshandl*,
  misshandelt*, kindesmissbrauch*, kindesvernachlässig*, kindeswohlgefährd*,
  körperliche* missbrauch*, missbrauch von personen, häusliche* gewalt, partnergewalt*,
  partnerschaftsgewalt*, inzest*, genitalverstümmel*, hivinfekt*, aidstest*, aidskrank*, orgasmus*,
  transvestit*, genitale* reaktion*, sexualkontakt*, sexualleben*, sexualtrieb*, sexualstraf*,
  safer sex, scheidenkrampf*, potenzprobl*, potenzmittel*, samenerguss*, frauenhaus*, transfrau*,
  transmann*, neurolues, missbrauchserfahrung*, missbrauchsopfer*, gewalt in der ehe,
  gewalt in der partnerschaft, *sexualität*, anogenital* herpes*, herpesviren im anogenital*,
  infektion der genitalorgane und des urogenitaltraktes durch herpes*, genitalulk*,
  lymphogranulom* inguinale, progressive paralyse, paraphil*, sadomasoch*, sexualberat*,
  sexualverlangen, vernachlässigen oder imstichlassen, psychische* missbrauch*,
`);

/** A few in Spanish, French and Portuguese. */
const romance = termList(`
  vih, sifilis, clamidia,
`);

export const terms = [...english, ...dutch, ...german, ...romance];

export const abbreviations = termList(`
  STD, std, PrEP, RPR, LGV, MSM, FGM, NNRTI, NRTI,
`);

/** The same words in another sense. The HPV vaccines are routine in childhood. */
export const exceptions = termList(`
  hearing aids, walking aids, mobility aids, visual aids, vision aids, sleep aids, sleeping aids,
  communication aids, memory aids, living aids, decision aids, band aids, aids and appliances,
  aids digestion, aids in digestion, std dev*, chlamydia pneumoniae, chlamydia psittaci, rape seed,
  oilseed rape, hpv vaccin*, hpv impf*, hpv 9, papillomavirus vaccin*, papilloma virus vaccin*,
  papillomavirus 9 valent vaccin*, <n> std, pro std, je std, ml std, mg std, std deviation*,
  std error*, std dosis, std dose, std bicarb*, bicarbonate std, hco 3 std, std hco 3, hearing aid*,
  dressing aids, bathing aids, eating aids, toilet aids, continence aids, incontinence aids,
  compliance aids, feeding aids, teaching aids, orthopaedic aids, orthopedic aids, optical aids,
  use of aids, chlamydia* pneumon*, chlamydophila pneumon*, chlamydophila psittaci,
  pneumonia due to chlamydia, chlamydial pneumonia, pneumonie durch chlamydien, ejaculatory duct*,
  ductus ejaculatorius, sexual maturation, sexual precocity, precocious sexual, sexual development,
  nirmatrelvir ritonavir, nirmatrelvir and ritonavir, immuntherapie und antiretrovirale therapie,
  hpv vaccinatie*, hpv prik*, hpv immuni*, papillomavirus immuni*, impfung gegen hpv,
  vaccination against hpv, papillomavir* impf*, herpes simplex labialis, herpes simplex keratitis,
  herpes simplex myelitis, herpes simplex encephalitis, herpes simplex meningitis,
  herpes simplex iridocyclitis, herpes simplex otitis, herpes simplex dermatitis,
  herpes simplex disciform, herpes simplex with ophthalmic, nonvenereal syphilis,
  nonvenereal endemic syphilis, intestinal trichomoniasis, tuberculous chancre,
  papillomavirus human types, erection of scaffold*, tuberculous pelvic inflammatory disease,
  tuberculous female pelvic inflammatory disease, sleep arousal disorder*,
  confusional arousal disorder*,
`).concat('HPV, quadrivalent', 'HPV, bivalent', 'HPV, unspecified formulation');
