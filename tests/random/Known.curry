data Colour = Red | Green | Blue | Cyan | Pink
  deriving (Eq, Ord)

position :: Char -> String -> Maybe Int
position _ []       = Nothing
position c (d : ds) = if c == d then Just 0 else fmap (+ 1) (position c ds)

letters :: String -> List
letters = fromList . map (\c -> if c == 'a' then Z else if c == 'b' then S Z else S (S Z))

data Regex = Never | Empty | Range Char Char | Then Regex Regex | Alt Regex Regex | Star Regex

nullable :: Regex -> Bool
nullable r = case r of
  Empty    -> True
  Then a b -> nullable a && nullable b
  Alt a b  -> nullable a || nullable b
  Star _   -> True
  _        -> False

derive :: Char -> Regex -> Regex
derive c r = case r of
  Range a b | a <= c && c <= b -> Empty
  Then a b -> alt (andThen (derive c a) b) (if nullable a then derive c b else Never)
  Alt a b  -> alt (derive c a) (derive c b)
  Star a   -> andThen (derive c a) r
  _        -> Never
 where
  andThen a b = case a of { Never -> Never; Empty -> b; _ -> Then a b }
  alt a b     = case (a, b) of { (Never, _) -> b; (_, Never) -> a; _ -> Alt a b }

-- By derivatives, each of which waits for a test of the character that has been read.
accepts :: Regex -> String -> Bool
accepts r []       = nullable r
accepts r (c : cs) = if c == '.' then nullable r else accepts (derive c r) cs

-- By backtracking.
consume :: Regex -> String -> Maybe String
consume r s = case r of
  Never     -> Nothing
  Empty     -> Just s
  Range a b -> case s of { c : cs | a <= c && c <= b -> Just cs; _ -> Nothing }
  Then a b  -> consume a s >>= consume b
  Alt a b   -> maybe (consume b s) Just (consume a s)
  Star a    -> maybe (Just s) (consume r) (consume (Then (Range 'a' 'c') a) s)

data Instr = Add String Int | Copy String String | Spend String | Flip String | Skip String Int | Back String Int | Sub [Instr]

execute :: [Instr] -> Int -> [(String, Int)] -> [(String, Int)]
execute code pc env
  | pc >= length code = env
  | otherwise = case code !! pc of
      Add x n  -> next (set x (get x + n))
      Copy x y -> next (set x (get y))
      Spend x  -> next (set x (work (get x)))
      Flip x   -> next (set x (get x ? 0))
      Skip x n -> execute code (if get x == 0 then pc + 1 + n else pc + 1) env
      Back x t -> if get x <= 0 then next env else execute code t (set x (get x - 1))
      Sub body -> next $! execute body 0 env
 where
  next    = execute code (pc + 1)
  get x   = maybe 0 id (lookup x env)
  set x v = (x, v) : filter ((/= x) . fst) env

data Entry = Word String | Rows [[(String, Entry)]]

data Piece = Field String | Count | Each [Piece]

fill :: [(String, Entry)] -> [Piece] -> String
fill scope = concatMap piece
 where
  piece (Field key) = case lookup key scope of
    Just (Word w) -> w
    _             -> ""
  piece Count       = map (const 'c') rows
  piece (Each body) = concatMap (\row -> fill (row ++ scope) body) rows
  rows = case lookup "rows" scope of Just (Rows rs) -> rs

-- Replaces each pair in the table by its first letter, and goes on with the text that it has built.
shorten :: [(Char, Char)] -> String -> String
shorten _     []       = []
shorten pairs (c : cs) = case shorten pairs cs of
  d : ds | (c, d) `elem` pairs -> shorten pairs (c : ds)
  rest                         -> c : rest
