--- Classes of characters, and conversions. Letters are those of ASCII.
module Data.Char
  ( isAscii, isLatin1, isAsciiLower, isAsciiUpper, isControl
  , isUpper, isLower, isAlpha, isDigit, isAlphaNum
  , isBinDigit, isOctDigit, isHexDigit, isSpace
  , toUpper, toLower, digitToInt, intToDigit, ord, chr
  ) where

isAscii, isLatin1, isAsciiLower, isAsciiUpper, isControl :: Char -> Bool
isAscii c      = c <= '\127'
isLatin1 c     = c <= '\255'
isAsciiLower c = isLower c
isAsciiUpper c = isUpper c
isControl c    = c <= '\31' || '\127' <= c && c <= '\159'

toUpper, toLower :: Char -> Char
toUpper c = if isLower c then chr (ord c - 32) else c
toLower c = if isUpper c then chr (ord c + 32) else c

--- The value of a hexadecimal digit; an error for another character.
digitToInt :: Char -> Int
digitToInt c
  | isDigit c    = ord c - ord '0'
  | isHexDigit c = ord (toUpper c) - ord 'A' + 10
  | otherwise    = error ("Char.digitToInt: " ++ show c ++ " is not a digit")

--- The digit, in upper case, for a number from 0 to 15; an error for another.
intToDigit :: Int -> Char
intToDigit n
  | n < 0 || n > 15 = error ("Char.intToDigit: " ++ show n ++ " is not from 0 to 15")
  | n < 10          = chr (ord '0' + n)
  | otherwise       = chr (ord 'A' + n - 10)
