import { uint16, uint32 } from './picture-files';

export const counted = (content) => Buffer.concat([uint32(Buffer.from(content).length), Buffer.from(content)]);
export const accessValue = (label, ...object) =>
  Buffer.concat([
    Buffer.of(0x15, 0x1c),
    uint16(20 + label.length),
    Buffer.alloc(16),
    Buffer.from(label),
    uint32(0x501),
    ...object,
    Buffer.alloc(12, 7),
  ]);
export const embedded = (label, className, content) =>
  accessValue(label, uint32(2), ...[className, '', '', content].map(counted));
export const packageContent = (file, kind = 3, name = 'a.x') =>
  Buffer.concat([
    uint16(2),
    Buffer.from(`${name}\0C:\\${name}\0\0\0`),
    uint16(kind),
    counted(`C:\\Temp\\${name}\0`),
    counted(file),
    Buffer.alloc(9),
  ]);
export const packaged = (...content) => embedded('Package\0', 'Package\0', packageContent(...content));
