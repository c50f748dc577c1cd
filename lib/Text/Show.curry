--- Texts as functions, for joining them in linear time. The Prelude has
--- operations of the same names, which a program that imports this module hides.
module Text.Show (ShowS, showString, showChar, showParen, shows) where

import Prelude hiding (ShowS, showChar, showParen, showString, shows)

type ShowS = String -> String

showString :: String -> ShowS
showString text rest = text ++ rest

showChar :: Char -> ShowS
showChar c rest = c : rest

--- Puts parentheses around a text if the first argument says so.
showParen :: Bool -> ShowS -> ShowS
showParen needed text rest = if needed then '(' : text (')' : rest) else text rest

shows :: Show a => a -> ShowS
shows x = showsPrec 0 x
