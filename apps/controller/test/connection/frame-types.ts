// Ethernet types that steer the recorder application.
export const STALL = 0x9001;
export const THROW = 0x9002;
export const REJECT = 0x9003;
export const CRASH = 0x9004;
export const SLOW = 0x9005;
export const FILL = 0x9006;
export const BUSY = 0x9007;
export const LOOP = 0x9008;
