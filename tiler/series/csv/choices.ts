export const LAYOUTS = ['long', 'wide'] as const;
export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export const DECIMALS = ['point', 'comma'] as const;
/** What a time that is a bare number may count. */
export const TIME_NUMBERS = ['unix', 'unix-ms', 'serial', 'serial-1904', 'digits'] as const;

export type Layout = (typeof LAYOUTS)[number];
export type DateOrder = (typeof DATE_ORDERS)[number];
export type Decimal = (typeof DECIMALS)[number];
export type TimeNumber = (typeof TIME_NUMBERS)[number];
