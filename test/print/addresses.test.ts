import { expect, test } from 'vitest';
import { takeAddresses } from '../../renderer/features/print/addresses';

const fields = (texts) => Object.entries(texts).map(([name, text]) => ({ name, text }));

test('the fields of an address are set apart, and others that start alike are not', () => {
  const { addresses, others } = takeAddresses(
    fields({
      ShipVia: 'Rail',
      shipcountry: 'France',
      ShipCity: 'Reims',
      ShipRegion: '',
      ship_postal_code: '51100',
      BillingCity: 'Lyon',
    }),
  );
  expect(addresses).toEqual([{ title: 'Ship to', lines: ['Reims 51100', 'France'] }]);
  expect(others.map(({ name }) => name)).toEqual(['ShipVia', 'BillingCity']);
});
