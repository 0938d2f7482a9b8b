// Loaded into the host of a walk and each of its processes, none of which then can open a connection.
function refuse() {
  throw new Error('The walk opens no network connection.');
}

process.getBuiltinModule('node:net').Socket.prototype.connect = refuse;
process.getBuiltinModule('node:dgram').Socket.prototype.send = refuse;
