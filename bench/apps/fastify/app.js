import cookie from "@fastify/cookie";
import helmet from "@fastify/helmet";
import session from "@fastify/session";
import view from "@fastify/view";
import ejs from "ejs";
import Fastify from "fastify";

const app = Fastify();
if (process.env.PEER === "on") app.register(helmet);
app.register(cookie);
app.register(session, {
  secret: "bench".repeat(7),
  cookie: { secure: false },
  saveUninitialized: false,
  rolling: false,
});
app.register(view, { engine: { ejs }, root: "views" });
app.get("/", (request, reply) => reply.viewAsync("index.ejs", { user: request.session.userId }));
app.get("/json", () => ({ ok: true }));
app.get("/in", (request) => {
  request.session.userId = 1;
  return {};
});
await app.listen({ port: process.env.PORT, host: "127.0.0.1" });
