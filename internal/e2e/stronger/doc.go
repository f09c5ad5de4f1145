// Package stronger tests what makes a stolen token useless: DPoP, private_key_jwt, PAR, FAPI 2.0 and token exchange.
package stronger
