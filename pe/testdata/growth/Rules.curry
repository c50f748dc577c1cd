-- A grammar whose rules call each other, with backtracking.
-- gone: Chr Seq Alt Many Rule lookup

data Peg = Chr Char | Seq [Peg] | Alt [Peg] | Many Peg | Rule Int

parse :: Peg -> String -> Maybe String
parse p s = case p of
  Chr c  -> case s of
    d : rest | c == d -> Just rest
    _                 -> Nothing
  Seq ps -> foldl (\r q -> r >>= parse q) (Just s) ps
  Alt ps -> foldr (\q other -> maybe other Just (parse q s)) Nothing ps
  Many q -> maybe (Just s) (parse p) (parse q s)
  Rule i -> parse (program !! i) s

program = map item [0 .. SIZE - 1]
 where
  rule i = Rule (i `mod` SIZE)
  item i = Alt [Seq [Chr (chr (65 + i)), rule (i + 1), Many (Seq [Chr ',', rule (3 * i + 2)]), Chr ')'], Chr '0']

rest s = PEVAL (parse (Rule 0) s)

one k = maybe 0 length (rest (take (k `mod` 5) "ABCD" ++ "0,0" ++ replicate k ')'))
