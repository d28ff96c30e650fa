import type { FrameworkName } from "../config/types.ts";
import type { Language, UsualEngine } from "../languages/types.ts";
import { django } from "./django.ts";
import { express } from "./express.ts";
import { fastapi } from "./fastapi.ts";
import { fastify } from "./fastify.ts";
import { flask } from "./flask.ts";
import { nest } from "./nest.ts";
import type { Framework } from "./types.ts";

export type { Framework, WireContext } from "./types.ts";

export const frameworks: Record<FrameworkName, Framework> = { express, fastify, nest, flask, django, fastapi };

export const languageOf = ({ framework }: { framework: FrameworkName }): Language => frameworks[framework].language;

export const templateEngineOf = (app: { framework: FrameworkName }): UsualEngine =>
  frameworks[app.framework].templateEngine ?? languageOf(app).templateEngine;
