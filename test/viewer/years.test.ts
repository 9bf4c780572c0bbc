import { describe, expect, it } from 'vitest';
import { likelyAttribute, standsIn, yearOf } from '../../viewer/time/years.ts';

describe('the year of a date', () => {
  it.each([
    [1923, 1923],
    ['1923.0', 1923],
    ['1923-05-17T00:00:00Z', 1923],
    ['17.05.1923', 1923],
    ['5/17/1923', 1923],
    [19230517, 1923],
    [Date.UTC(1923, 4, 17), 1923],
    ['~1890s', 1890],
    ['1890..1895', 1890],
    ['late C18', 1750],
    ['18th century', 1750],
    ['480 BC', -480],
    [['2031'], 2031],
    [0, undefined],
    ['0001', undefined],
    [9999, undefined],
    ['17.05.23', undefined],
    ['unknown', undefined],
    [true, undefined],
  ])('%j is %s', (value, year) => {
    expect(yearOf(value)).toBe(year);
  });
});

it("finds a building's dates, and not its record's", () => {
  const names = ['creationDate', 'terminationDate', 'Year_Built', 'yearOfDemolition'];
  expect([likelyAttribute('built', names), likelyAttribute('demolished', names)]).toEqual(names.slice(2));
  expect(likelyAttribute('built', names.slice(0, 2))).toBe('');
});

it('lets a building and its successor take turns', () => {
  const both = (year) => [standsIn(year, { demolished: 1960 }), standsIn(year, { built: 1960 })];
  expect([1959, 1960].map(both)).toEqual([
    [true, false],
    [false, true],
  ]);
});
