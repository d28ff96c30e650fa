// A shopping list. It has no code for working offline.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { Body, Controller, Get, Post, Redirect, Render, Req, UseGuards } from "@nestjs/common";
import type { Request } from "express";
import { SignedIn, SignsIn } from "./auth";

const fileOf = ({ user }: Request): string => `data/${user}.json`;
const itemsOf = (req: Request): string[] =>
  existsSync(fileOf(req)) ? JSON.parse(readFileSync(fileOf(req), "utf8")) : [];
const page = (req: Request) => ({ csrfToken: req.csrfToken?.(), messages: req.flash("info") });

@Controller()
export class AppController {
  @Get()
  @UseGuards(SignedIn)
  @Render("items")
  items(@Req() req: Request) {
    return { ...page(req), items: itemsOf(req) };
  }

  @Post("items")
  @UseGuards(SignedIn)
  @Redirect("/")
  add(@Req() req: Request, @Body("name") name: string) {
    writeFileSync(fileOf(req), JSON.stringify([...itemsOf(req), name]));
    req.flash("info", `Added ${name}.`);
  }

  @Get("login")
  @Render("login")
  loginForm(@Req() req: Request) {
    return page(req);
  }

  @Post("login")
  @UseGuards(SignsIn)
  @Redirect("/")
  login(@Req() req: Request) {
    req.flash("info", "Signed in.");
  }

  @Post("logout")
  @Redirect("/login")
  async logout(@Req() req: Request) {
    await promisify(req.logout).call(req);
    req.flash("info", "Signed out.");
  }
}
