package io.penstock.functions;

import static java.util.Objects.requireNonNullElse;

import io.penstock.core.Penstock;
import io.penstock.error.Code;
import io.penstock.error.PenstockException;
import io.penstock.schema.Digest;
import io.penstock.spec.Json;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.security.MessageDigest;
import java.util.Optional;

/** What Funqy does not do: the token, {@code GET /runs}, and refusals that say why. */
@Singleton
final class Routes {
  private static final int FIRST = Integer.MIN_VALUE + 10;

  private final Penstock penstock;
  private final Optional<byte[]> credentials =
      Server.token().map(token -> Digest.of("Bearer " + token));

  Routes(Penstock penstock) {
    this.penstock = penstock;
  }

  void register(@Observes Router router) {
    router.route().order(FIRST).handler(this::admit).failureHandler(Refusals::answer);
    router.get("/runs").blockingHandler(context -> reply(context, penstock.runs()), false);
    router
        .get("/runs/:id")
        .blockingHandler(
            context -> reply(context, penstock.status(context.pathParam("id"))), false);
    router.route().last().handler(context -> context.fail(404));
  }

  private void admit(RoutingContext context) {
    String path = context.normalizedPath();
    boolean health = path.matches("/q/health(/live|/ready|/started)?");
    if (!health && !isAuthorized(context)) {
      context.fail(
          new PenstockException(
              Code.UNAUTHORIZED,
              "Send the header 'Authorization: Bearer' with the server's "
                  + Server.TOKEN_VARIABLE
                  + "."));
    } else if (context
        .request()
        .method()
        .equals(health || path.matches("/runs(/[^/]+)?") ? HttpMethod.GET : HttpMethod.POST)) {
      context.next();
    } else {
      // Funqy would run a function for a GET too, so that any link could start a run.
      context.fail(404);
    }
  }

  private boolean isAuthorized(RoutingContext context) {
    byte[] given = Digest.of(requireNonNullElse(context.request().getHeader("Authorization"), ""));
    return credentials.map(expected -> MessageDigest.isEqual(expected, given)).orElse(true);
  }

  private static void reply(RoutingContext context, Object document) {
    context.response().putHeader("Content-Type", "application/json").end(Json.write(document));
  }
}
