package io.penstock.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.penstock.error.Code;
import io.penstock.error.PenstockException;
import io.penstock.schema.Digest;
import io.penstock.spec.Json;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * Encrypts what passes through the store with AES-GCM. A sealed text opens only for the run that it
 * was made for.
 */
public final class Seal {
  private static final int NONCE_BYTES = 12;
  private static final int TAG_BITS = 128;

  private final SecretKeySpec key;
  private final SecureRandom random = new SecureRandom();

  public Seal(String key) {
    this.key = new SecretKeySpec(Digest.of(key), "AES");
  }

  /** The value as encrypted JSON. */
  public byte[] close(String runId, Object value) {
    byte[] nonce = new byte[NONCE_BYTES];
    random.nextBytes(nonce);
    try {
      byte[] secret =
          cipher(Cipher.ENCRYPT_MODE, nonce, runId).doFinal(Json.write(value).getBytes(UTF_8));
      byte[] sealed = Arrays.copyOf(nonce, NONCE_BYTES + secret.length);
      System.arraycopy(secret, 0, sealed, NONCE_BYTES, secret.length);
      return sealed;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Every Java has AES-GCM", e);
    }
  }

  public <T> T open(String runId, byte[] sealed, Class<T> type) {
    try {
      byte[] json =
          cipher(Cipher.DECRYPT_MODE, Arrays.copyOf(sealed, NONCE_BYTES), runId)
              .doFinal(sealed, NONCE_BYTES, sealed.length - NONCE_BYTES);
      return Json.read(new String(json, UTF_8), type);
    } catch (GeneralSecurityException e) {
      throw new PenstockException(
          Code.WRONG_KEY,
          "The run was sealed with another key, or was altered in the store. Give every process the"
              + " same "
              + Home.KEY_VARIABLE
              + ", and run 'penstock stop' after changing it.",
          e);
    }
  }

  private Cipher cipher(int mode, byte[] nonce, String runId) throws GeneralSecurityException {
    Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
    cipher.init(mode, key, new GCMParameterSpec(TAG_BITS, nonce));
    cipher.updateAAD(runId.getBytes(UTF_8));
    return cipher;
  }
}
