-- All pieces of a text are appended to one buffer.
f :: [Int] -> String
f ns = "[" ++ concatMap (\n -> show n ++ ";") ns ++ "]"
