-- A reversed text that is only looked into is the string, read from its end.
import Data.List (isSuffixOf)

f :: String -> Bool
f name = ".log" `isSuffixOf` name
