import { type ArgumentsHost, Catch, type ExecutionContext, Injectable, UnauthorizedException } from "@nestjs/common";
import { AuthGuard, PassportSerializer, PassportStrategy } from "@nestjs/passport";
import type { Request, Response } from "express";
import { Strategy } from "passport-local";

@Injectable()
export class Passwords extends PassportStrategy(Strategy) {
  // For a demo only. A real app keeps password hashes.
  validate(name: string, password: string): string | false {
    return name === "demo" && password === "demo" && name;
  }
}

@Injectable()
export class Serializer extends PassportSerializer {
  serializeUser(name: string, done: (error: null, name: string) => void): void {
    done(null, name);
  }

  deserializeUser(name: string, done: (error: null, name: string) => void): void {
    done(null, name);
  }
}

@Injectable()
export class SignsIn extends AuthGuard("local") {
  async canActivate(context: ExecutionContext): Promise<boolean> {
    await super.canActivate(context);
    await this.logIn(context.switchToHttp().getRequest());
    return true;
  }
}

@Injectable()
export class SignedIn {
  canActivate(context: ExecutionContext): boolean {
    if (context.switchToHttp().getRequest<Request>().user) return true;
    throw new UnauthorizedException();
  }
}

@Catch(UnauthorizedException)
export class ToSignIn {
  catch(_error: unknown, host: ArgumentsHost): void {
    const req = host.switchToHttp().getRequest<Request>();
    if (req.path === "/login") req.flash("info", "That name and password do not match.");
    host.switchToHttp().getResponse<Response>().redirect("/login");
  }
}
