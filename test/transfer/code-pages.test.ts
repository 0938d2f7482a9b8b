import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { detectEncoding } from '../../main/system/text-files/encoding';

const detect = (text, encoding) => detectEncoding([iconv.encode(`id;name\r\n1;${text}\r\n`, encoding)]);

test.each(
  (
    'Zoë|Müller|Straße|Größe|José Peña|« validé »|crème brûlée|Besançon|Genève|forêt|à la carte|São Paulo|ações|Søren|' +
    'Århus|Luleå|Tromsø|Jyväskylä|città|caffè|Þórður|Škoda|cœur|5 €|£12|20 °C|12 m²|n° 5|Ann’s|O’Brien|l’été|“quoted”|' +
    'a – b|Acme®|¿Qué?|ÉCOLE|MÜNCHEN|naïve|château|português|1\xa0234,50\xa0€|Côte d’Ivoire|Liège|Blåbær|São João'
  ).split('|'),
)('%s is read as Western without a question', async (text) => {
  expect(await detect(text, 'windows-1252')).toMatchObject({ encoding: 'windows-1252', confidence: 'likely' });
});

test.each(
  Object.entries({
    'windows-1250':
      'Dvořák|Jiří|Plzeň|město|Černý|Kovač|Petrović|Gdańsk|Łódź|Michał|Częstochowa|Győr|Bacău|Braşov|Přerov|Třebíč|Kočevje',
    'windows-1254': 'Ayşe|İzmir|Doğan|Yılmaz|şehir',
    'windows-1257': 'Rīga|Klaipėda|Šiauliai|Bērziņš',
    'windows-1251': 'Москва|да|ж|12а',
    'windows-1253': 'Αθήνα',
    'windows-1255': 'ירושלים',
    'windows-1256': 'القاهرة',
    macintosh: 'Café|Müller|Peña|García|Köln|López|Straße|Genève',
    cp850: 'Müller|Café|Köln|Straße|Peña|García|Málaga|Malmö',
    cp866: 'Москва',
    shift_jis: '東京都',
    gb18030: '北京市',
    'euc-kr': '서울특별시',
  }).flatMap(([encoding, texts]) => texts.split('|').map((text) => [text, encoding])),
)('%s in %s is asked about', async (text, encoding) => {
  expect((await detect(text, encoding)).confidence).toBe('doubtful');
});

test.each([
  ['Dvořák Plzeň město', 'windows-1250'],
  ['Ayşe İzmir Doğan', 'windows-1254'],
  ['Rīga Bērziņš Liepāja', 'windows-1257'],
  ['Москва Казань Омск', 'windows-1251'],
  ['Αθήνα Πάτρα Βόλος', 'windows-1253'],
  ['Café Müller Peña', 'macintosh'],
  ['Köln Müller Peña', 'cp850'],
  ['東京都 大阪府 さくら', 'shift_jis'],
])('%s is among the readings of its bytes in %s', async (words, encoding) => {
  expect((await detect(words, encoding)).readings).toContainEqual({ encoding, words });
});

test('a telling word far down, or UTF-8 further up, is not missed', async () => {
  const western = iconv.encode('1;José\n'.repeat(1000), 'windows-1252');
  const czech = iconv.encode('2;Dvořák\n', 'windows-1250');
  expect((await detectEncoding([western, western])).confidence).toBe('likely');
  expect((await detectEncoding([western, czech])).confidence).toBe('doubtful');
  expect((await detectEncoding([Buffer.from('1;水\n'), western])).confidence).toBe('doubtful');
});

test('UTF-8 with a stray byte is told from a code page', async () => {
  const bytes = Buffer.concat([Buffer.from('Zoë;Müller;'), Buffer.from('José', 'latin1'), Buffer.from('\n')]);
  expect(await detectEncoding([bytes])).toMatchObject({ confidence: 'doubtful', damage: 'Jos\uFFFD' });
});
