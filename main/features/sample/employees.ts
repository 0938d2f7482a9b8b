import type { Value } from '../../../shared/values/value';
import { type Looks, portrait } from './artwork/portrait';
import { encodePng } from './drawing/encoders';
import { rasterize } from './drawing/rasterize';

type Employee = readonly [
  first: string,
  last: string,
  title: string,
  reportsTo: number | null,
  hired: string,
  notes: string | null,
  looks: Looks,
];

const EMPLOYEES: Employee[] = [
  [
    'Amara',
    'Okafor',
    'Owner',
    null,
    '2014-03-03',
    'Opened the shop as a market stall with two crates of oranges and a borrowed van.\n\nStill tastes every new product before it is listed, and visits each grower once a year. Signs all orders above 2,000.',
    {
      wall: ['#ffdf8e', '#f9bd55'],
      skin: '#a0643f',
      hair: '#2a1a1c',
      hairstyle: 'curly',
      shirt: '#178a86',
      extras: ['earrings'],
    },
  ],
  [
    'Henrik',
    'Solberg',
    'Sales Manager',
    1,
    '2016-09-12',
    'Looks after hotels and restaurants. Speaks Norwegian, German and French.',
    {
      wall: ['#b5dcf7', '#7fb8ea'],
      skin: '#f6cdb0',
      hair: '#b5702f',
      hairstyle: 'short',
      shirt: '#28466f',
      extras: ['beard'],
    },
  ],
  [
    'Mei',
    'Tanaka',
    'Head Buyer',
    1,
    '2017-05-02',
    'Trained as a tea taster. Away at the harvest each April.',
    {
      wall: ['#fbcbd3', '#f39db2'],
      skin: '#f5d2b3',
      hair: '#24202e',
      hairstyle: 'bob',
      shirt: '#6d4bb5',
      extras: ['glasses'],
    },
  ],
  [
    'Rafael',
    'Duarte',
    'Sales Representative',
    2,
    '2019-01-14',
    'Covers Spain, Portugal and Italy.',
    { wall: ['#c6ebc0', '#8fd0a0'], skin: '#d9a074', hair: '#38241d', hairstyle: 'short', shirt: '#d9593d' },
  ],
  [
    'Priya',
    'Raman',
    'Sales Representative',
    2,
    '2020-08-24',
    'Runs the autumn tasting for new customers.',
    {
      wall: ['#d9ccf8', '#b19eec'],
      skin: '#c4875a',
      hair: '#261a20',
      hairstyle: 'long',
      shirt: '#f0a52b',
      extras: ['earrings'],
    },
  ],
  [
    'Clara',
    'Whitfield',
    'Sales Representative',
    2,
    '2022-02-07',
    null,
    { wall: ['#b3e9e2', '#72cbc6'], skin: '#fad7bf', hair: '#c2522b', hairstyle: 'bun', shirt: '#2f5fa8' },
  ],
  [
    'Samuel',
    'Mensah',
    'Cheesemonger',
    3,
    '2021-06-21',
    'Keeps the cellar at 11 °C and turns the wheels on Mondays.',
    {
      wall: ['#ffd2b0', '#f9a97c'],
      skin: '#8d5636',
      hair: '#21171a',
      hairstyle: 'cropped',
      shirt: '#3a7d4f',
      extras: ['apron'],
    },
  ],
  [
    'Luca',
    'Moretti',
    'Baker',
    3,
    '2023-10-02',
    'Starts at four. Do not call after lunch.',
    {
      wall: ['#cfdaea', '#9fb3d1'],
      skin: '#eebf9a',
      hair: '#77737c',
      hairstyle: 'short',
      shirt: '#a83250',
      extras: ['apron', 'glasses'],
    },
  ],
];

export const SALES_STAFF = [2, 4, 5, 6];

export function employeeRows(): Value[][] {
  return EMPLOYEES.map(([first, last, title, reportsTo, hired, notes, looks], index) => {
    const photo = encodePng(rasterize(portrait(looks), 2));
    return [index + 1, first, last, photo, title, reportsTo, hired, notes];
  });
}
