type Product = readonly [name: string, category: number, unit: string, price: number, inStock: number];

const PRODUCTS: Product[] = [
  ['Harbour Espresso', 1, '1 kg bag', 24.5, 64],
  ['Highland Filter Roast', 1, '500 g bag', 13.9, 41],
  ['Jasmine Pearls', 1, '100 g tin', 11.25, 18],
  ['Smoked Black Tea', 1, '250 g tin', 9.8, 0],
  ['Blood Oranges', 2, '5 kg crate', 16, 27],
  ['Orchard Apples', 2, '6 kg crate', 14.4, 52],
  ['Butter Pears', 2, '4 kg crate', 12.6, 19],
  ['Black Figs', 2, 'Tray of 20', 18.75, 6],
  ['Country Sourdough', 3, '900 g loaf', 5.2, 35],
  ['Baguette', 3, 'Bundle of 6', 10.5, 48],
  ['Seeded Rye', 3, '750 g loaf', 4.8, 22],
  ['Butter Croissants', 3, 'Box of 12', 15, 30],
  ['Alpine Reserve', 4, '1 kg wedge', 32, 14],
  ['Cellar Blue', 4, '500 g wedge', 17.4, 9],
  ['Fresh Chèvre', 4, '6 × 150 g', 21.3, 25],
  ['Clothbound Cheddar', 4, '1 kg wedge', 27.95, 16],
  ['Oak-Smoked Salmon', 5, '800 g side', 42, 11],
  ['Sardines in Olive Oil', 5, '12 tins', 33.6, 73],
  ['Sea Bream', 5, '2 kg on ice', 38.5, 8],
  ['Pickled Herring', 5, '6 jars', 22.2, 0],
  ['Vine Tomatoes', 6, '3 kg crate', 11.7, 44],
  ['Bunched Carrots', 6, '10 bunches', 13, 38],
  ['Aubergines', 6, '4 kg crate', 12.8, 21],
  ['Wild Mushrooms', 6, '1 kg basket', 29, 5],
  ['Old Vine Red', 7, '6 bottles', 78, 40],
  ['Coastal White', 7, '6 bottles', 63, 33],
  ['Summer Rosé', 7, '6 bottles', 55.5, 12],
  ['Sparkling Brut', 7, '6 bottles', 114, 17],
  ['Cherry Cupcakes', 8, 'Box of 12', 26.4, 15],
  ['Macarons', 8, 'Box of 24', 31.2, 20],
  ['Sea Salt Chocolate', 8, '10 bars', 34.9, 58],
  ['Heather Honey', 8, '6 jars', 39, 24],
];

export const productRows = PRODUCTS.map(
  ([name, category, unit, price, inStock], index) =>
    [index + 1, name, category, unit, price, inStock, Number(inStock === 0)] as const,
);
