export function formatNumber(value: number, decimals = 0): string {
  return value.toLocaleString('en', { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

export function formatLength(metres: number): string {
  return Math.abs(metres) < 10_000 ? `${formatNumber(metres, 1)} m` : `${formatNumber(metres / 1000, 2)} km`;
}

export function formatArea(squareMetres: number): string {
  return squareMetres < 1e7 ? `${formatNumber(squareMetres)} m²` : `${formatNumber(squareMetres / 1e6, 2)} km²`;
}
