const CUSTOMERS = [
  ['The Copper Kettle', 'Harriet Lowe', 'Bath', 'United Kingdom'],
  ['Café des Tilleuls', 'Élodie Marchand', 'Lyon', 'France'],
  ['Gasthaus Mühlbach', 'Jürgen Albrecht', 'Freiburg', 'Germany'],
  ['Trattoria del Faro', 'Chiara Bellini', 'Genoa', 'Italy'],
  ['La Despensa Azul', 'Íñigo Serrano', 'Bilbao', 'Spain'],
  ['Kanelbullen Kafé', 'Åsa Lindqvist', 'Malmö', 'Sweden'],
  ["O'Rourke's Larder", "Niamh O'Rourke", 'Galway', 'Ireland'],
  ['De Gouden Lepel', 'Bram Visser', 'Utrecht', 'Netherlands'],
  ['Mercearia do Cais', 'João Teixeira', 'Porto', 'Portugal'],
  ['Bistro Pod Lipami', 'Zofia Wróbel', 'Kraków', 'Poland'],
  ['Fjordkroken', 'Sindre Haugen', 'Tromsø', 'Norway'],
  ['Hotel Drei Tannen', 'Verena Gruber', 'Innsbruck', 'Austria'],
  ['Thistle and Rye', 'Callum Reid', 'Edinburgh', 'United Kingdom'],
  ['Épicerie du Vieux Port', 'Karim Bensaïd', 'Marseille', 'France'],
  ['Feinkost am Fleet', 'Maren Petersen', 'Hamburg', 'Germany'],
  ['Osteria Tre Ponti', 'Matteo Ferri', 'Bologna', 'Italy'],
  ['Taberna El Naranjo', 'Lucía Ortega', 'Seville', 'Spain'],
  ['Havnens Spisehus', 'Søren Dahl', 'Aarhus', 'Denmark'],
  ['Kavárna U Mostu', 'Tereza Dvořáková', 'Brno', 'Czechia'],
  ['Brasserie Sint-Joris', 'Lotte Maes', 'Ghent', 'Belgium'],
  ['The Lantern Rooms', 'Anika Shah', 'York', 'United Kingdom'],
  ['Le Petit Comptoir', 'Baptiste Roux', 'Nantes', 'France'],
  ['Markthalle Elf', 'Deniz Yılmaz', 'Leipzig', 'Germany'],
  ['Ravintola Kaisla', 'Aino Järvinen', 'Turku', 'Finland'],
] as const;

const plainLetters = (text: string): string =>
  text
    .normalize('NFD')
    .replace(/ø/g, 'o')
    .replace(/[^a-z]/gi, '')
    .toLowerCase();

export const customerRows = CUSTOMERS.map(([company, contact, city, country], index) => {
  const [firstName = ''] = contact.split(' ');
  const email = index % 7 === 4 ? null : `${plainLetters(firstName)}@${plainLetters(company)}.example`;
  return [index + 1, company, contact, city, country, email] as const;
});

const BALANCES = [1000, 500, 2480.75, 0, 312.4, 96.15];

export const accountRows = BALANCES.map((balance, index) => [index + 1, CUSTOMERS[index]?.[0], balance]);
