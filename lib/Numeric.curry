--- Readers of whole numbers. Each skips white space before the number.
module Numeric (readInt, readNat, readHex, readOct, readBin) where

import Data.Char (digitToInt)

--- A decimal number, which may have a minus sign.
readInt :: ReadS Int
readInt text = case dropWhile isSpace text of
  '-' : digits -> [(negate n, rest) | (n, rest) <- readNat digits]
  digits       -> readNat digits

readNat, readHex, readOct, readBin :: ReadS Int
readNat text = inBase 10 isDigit text
readHex text = inBase 16 isHexDigit text
readOct text = inBase 8 isOctDigit text
readBin text = inBase 2 isBinDigit text

inBase :: Int -> (Char -> Bool) -> ReadS Int
inBase base valid text = case span valid (dropWhile isSpace text) of
  ([], _)        -> []
  (digits, rest) -> [(foldl (\n c -> n * base + digitToInt c) 0 digits, rest)]
