import { Module } from "@nestjs/common";
import { AppController } from "./app.controller";
import { Passwords, Serializer } from "./auth";

@Module({ controllers: [AppController], providers: [Passwords, Serializer] })
export class AppModule {}
