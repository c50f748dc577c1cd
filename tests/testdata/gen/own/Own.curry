import Data.Bits
import Data.List (sum)
import qualified Data.Map as Map
import qualified Data.Set as Set

data Account = Account { author :: String, type' :: Int, mail :: String, active :: Bool, notes :: [String], secret :: String }

describe :: Account -> String
describe a = unwords ([author a, show (type' a), mail a, show (active a), secret a] ++ notes a)

rename :: String -> Account -> Account
rename new a = a { author = new, mail = new ++ "@", notes = author a : notes a, secret = reverse (secret a) }

data Tree = Tree { label :: String, children :: [Tree] }

depth :: Tree -> Int
depth t = 1 + foldr (max . depth) 0 (children t)

mirror :: Tree -> Tree
mirror (Tree l ts) = Tree l (reverse (map mirror ts))

data Link = Link { value :: Int, next :: Maybe Link }

total :: Link -> Int
total l = value l + maybe 0 total (next l)

chain :: Int -> Maybe Link
chain n = if n == 0 then Nothing else Just (Link n (chain (n - 1)))

data Expr = Num Int | Var String | Add Expr Expr | Mul Expr Expr

eval :: Map.Map String Int -> Expr -> Int
eval _   (Num n)   = n
eval env (Var x)   = env Map.! x
eval env (Add a b) = eval env a + eval env b
eval env (Mul a b) = eval env a * eval env b

derive :: String -> Expr -> Expr
derive _ (Num _)   = Num 0
derive x (Var y)   = Num (if x == y then 1 else 0)
derive x (Add a b) = Add (derive x a) (derive x b)
derive x (Mul a b) = Add (Mul (derive x a) b) (Mul a (derive x b))

data Pair a b = Pair { first :: a, second :: b }

swap :: Pair Int [String] -> Pair [String] Int
swap (Pair a b) = Pair b a

data Outcome a = Good a | Bad String

unwrap :: Outcome (Maybe Int) -> Outcome Int
unwrap (Good found) = maybe (Bad "nothing") Good found
unwrap (Bad reason) = Bad reason

data Point = Point { tag :: String, x, y :: Float }

data Figure = Circle { centre :: Point, radius :: Float } | Polygon [Point] | Blank

move :: Float -> Figure -> Figure
move d figure = case figure of
  Circle c r -> Circle (moved c) r
  Polygon [] -> Blank
  Polygon ps -> Polygon (map moved ps)
  Blank      -> Blank
 where moved p = p { x = x p + d }

corners :: Figure -> [String]
corners figure = case figure of
  Polygon ps -> map tag ps
  _          -> []

newtype Duration = Duration Int

later :: Duration -> Duration
later (Duration n) = Duration (n + 1000000000)

data Weekday = Monday | Tuesday | Wednesday | Thursday | Friday | Saturday | Sunday
  deriving (Eq, Ord, Enum)

weekend :: Weekday -> [Weekday]
weekend day = [max day Saturday ..]

data Sizes = Sizes { small, large :: Int, ratio :: Float, letter :: Char }

widen :: Sizes -> (Int, Int, Float, Char)
widen s = (small s, large s, ratio s, letter s)

narrow :: Int -> Int -> Float -> Char -> Sizes
narrow = Sizes

data Status = Open | Paid Duration

data Invoice = Invoice { status :: Status, lines' :: Pair Int [String] }

-- | Folder is generated, and holds the package's types.
data Folder = Folder { invoices :: [Invoice], owner :: Maybe Tree }

bill :: Invoice -> Folder
bill i = Folder [i, i { status = Paid (Duration (first (lines' i))) }] Nothing

data Store = Store { shelves :: Map.Map Int (Map.Map String Int), open :: Set.Set Weekday }

stock :: Store -> Int -> String -> Maybe Int
stock store shelf item = Map.lookup shelf (shelves store) >>= Map.lookup item

restock :: Int -> Store -> Store
restock n store = Store (Map.map (Map.map (+ n)) (shelves store)) (Set.insert Monday (open store))

counts :: String -> Map.Map String Int
counts text = Map.fromListWith (+) [(w, 1) | w <- words text]

grade :: String -> Int
grade name = Map.findWithDefault 0 name (Map.fromList [("low", 1), ("lower", 2), ("high", 3)])

allowed :: Set.Set Int -> Int -> (Bool, Int)
allowed numbers n = (Set.member n numbers, Set.size numbers)

common :: Set.Set String -> Set.Set String -> [String]
common a b = Set.toList (Set.intersection a b)

data Spot = Spot { row, column :: Int }
  deriving (Eq, Ord)

cell :: Map.Map Spot Char -> Int -> String
cell grid n = [c | i <- [0 .. n], Just c <- [Map.lookup (Spot i i) grid]]

same :: Map.Map Int Bool -> Bool
same m = m === Map.singleton 1 True

named :: Map.Map String Weekday -> String -> Bool
named days name = Map.lookup name days > Just Friday

newtype Directory = Directory (Map.Map String Directory)

walk :: Directory -> [String] -> Int
walk (Directory entries) []            = Map.size entries
walk (Directory entries) (name : rest) = walk (entries Map.! name) rest

data Course = Course { title :: String, marks :: Map.Map String Int }

data School = School { courses :: [Course] }

markCount :: Course -> Int
markCount external

mark :: School -> String -> Int
mark school pupil = sum [Map.findWithDefault 0 pupil (marks c) * markCount c | c <- courses school]

pupils :: School -> [String]
pupils = concatMap (Map.keys . marks) . courses

parse :: String -> Int
parse external

cut :: String -> String -> (String, String, Bool)
cut external

join :: [String] -> String
join external

explode :: Int -> Int
explode external

separator :: String
separator external

findTree :: String -> Tree
findTree external

depthOf :: Tree -> Int
depthOf external

external data Number

number :: Int -> Number
number external

times :: Number -> Number -> Number
times external

parsed :: [String] -> Int
parsed = sum . map parse

-- | A call whose value is not needed must not end the function with its error.
skipped :: Bool -> String -> [Int]
skipped needed s = let n = parse s in if needed then [n, n] else [length [n]]

halves :: String -> [String]
halves s = case cut s separator of
  (before, after, True) -> [before, after]
  _                     -> []

joined :: String -> String
joined = join . reverse . words

crash :: Int -> Int
crash n = if n > 0 then explode n else n

lookup' :: String -> String
lookup' = label . findTree

again :: Int -> Int
again n = depthOf (foldr (\_ t -> Tree "" [t]) (Tree "" []) [1 .. n])

factorial :: Int -> Number
factorial n = foldl times (number 1) (map number [1 .. n])

greet :: String -> String
greet name = "hello, " ++ name ++ (if name == "nobody" then error "who?" else "!")

head' :: String -> String
head' = takeWhile (/= ' ')

parity :: [Int] -> [Int]
parity bytes = [popCount (foldr xor 0 bytes) .&. 1, length bytes]

mask :: Int -> Int -> Int
mask n k = (n `shiftL` k) `shiftR` 1 .|. complement n .&. 3
