// Words of English, German, Dutch, French, Spanish, Italian, Portuguese, Polish and the Nordic languages, folded.

const HEADINGS = {
  id: `id ids gid uid uuid fid gmlid osmid egid uprn bin bbl identifier identificatie identifiant building buildingid
    bldg bldgid gebaude gebaeude gebaudeid gebaeudeid gebouw pand pandid batiment edificio budynek rakennus byggnad`,
  time: `time times timestamp datetime date ts t when period start from epoch unix utc zeit zeitstempel zeitpunkt datum
    uhrzeit von tijd tijdstip horodatage horodate temps fecha data tempo czas aika pvm tid dato`,
  value: 'value values val reading wert messwert waarde valeur valor valore wartosc arvo varde verdi',
  year: 'year yr jahr jaar annee ano anno rok vuosi',
  month: 'month monat maand mois mes mese miesiac kuukausi',
  day: 'day tag dag jour dia giorno dzien paiva',
  hour: 'hour hr stunde uur heure hora ora godzina tunti',
  minute: 'minute minuut minuto',
};

export type Role = keyof typeof HEADINGS;

const ROLES = new Map(
  Object.entries(HEADINGS).flatMap(([role, words]) => words.split(/\s+/).map((word) => [word, role as Role] as const)),
);

const MONTHS = [
  'january januar januari janner janvier enero gennaio janeiro',
  'february februar februari fevrier febrero febbraio fevereiro',
  'march marz maerz mrz maart mrt mars marzo marco marts',
  'april avril abril aprile',
  'may mai mei mayo maggio maio maj',
  'june juni juin junio giugno junho',
  'july juli juillet julio luglio julho',
  'august augustus augusti aout agosto',
  'september septembre septiembre settembre setembro',
  'october oktober octobre octubre ottobre outubro',
  'november novembre noviembre novembro',
  'december dezember decembre diciembre dicembre dezembro desember',
].map((names) => names.split(' '));

const TOTAL = /^(grand |sub)?(totals?|totaal|totale|totaux|sum|summe|summa|suma|somme|gesamt\w*|average|mean)\b/;

/** In lower case and without accents. */
export function fold(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
}

/** What a heading such as `Building ID` or `Zeit (UTC)` says that its column holds. */
export function roleOf(heading: string): Role | undefined {
  if (heading.length > 60) return undefined;
  const words = fold(heading.replace(/[([].*/, '').replace(/([a-z])([A-Z])/g, '$1 $2')).match(/[\p{L}\d]+/gu) ?? [];
  // `Building 7` is one building's column.
  if (words.some((word) => /\d/.test(word))) return undefined;
  const role = ROLES.get(words.join(''));
  if (role || words.length < 2) return role;
  if (words.at(-1) === 'id') return 'id';
  return words.some((word) => word.length > 2 && ROLES.get(word) === 'time') ? 'time' : undefined;
}

/** The month, from 1, whose name starts with a folded word of three letters or more. */
export function monthOf(word: string): number | undefined {
  const begins = (names: string[]): boolean => names.some((name) => name.startsWith(word));
  const index = MONTHS.findIndex(begins);
  return word.length >= 3 && index >= 0 && index === MONTHS.findLastIndex(begins) ? index + 1 : undefined;
}

export function isTotalLabel(cell: string): boolean {
  return TOTAL.test(fold(cell));
}
