export const ACCOUNT_ROUTE = /[/_-]((log|sign)[-_]?(in|on|out|off|up)|o?auth|password)(\/|\.|$)|\/session\/?$/i;
