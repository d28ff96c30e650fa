const { Server } = require("socket.io");

module.exports = (server) => {
  new Server(server).on("connection", (socket) => {
    socket.on("echo", (text, delay) => setTimeout(() => socket.emit("echoed", text), delay));
  });
};
